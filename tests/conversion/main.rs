//! Conversion through the public API, against the formulas.

mod any_layout;
mod bitwise;
mod channels;
mod corpus;
mod encodings;
mod exact;
mod in_place;
mod known_faults;
mod lengths;
mod oracle;
mod orientation;
mod other_programs;
mod palette;
mod raw_views;
mod samples;
mod stage_formulas;
mod stages;
mod stages_beyond_gl;
mod storage;
mod typed;
mod typed_images;
mod whole_ranges;
