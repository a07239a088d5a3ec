//! The same seeded calls in Chromium's WebGL and here. `departures` lists what may differ.

mod browser;
mod case;
mod compare;
mod copies;
mod departures;
mod formats;
mod modes;
mod ours;
mod reading;
mod uploads;
