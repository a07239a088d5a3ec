//! What the programs in `bin` share: a display's pixel type, and a way to start and stop.

#![no_std]

use pixel_layout::pixel_format;

/// What an SPI display takes: the high byte first.
#[pixel_format(type = "UNSIGNED_SHORT_5_6_5", format = "RGB", endian = "big")]
pub struct Panel;

/// Enough pixels for several vectors and a rest.
pub const PIXELS: usize = 75;

/// Truncation gives another value than rounding in each of these channels.
pub const COLOR: [u8; 3] = [0x07, 0x03, 0xF8];

/// `COLOR` on the panel: red 1, green 1, blue 30.
pub const ON_PANEL: [u8; 2] = [0x08, 0x3E];

/// Makes a function that returns whether all went well the program's entry point.
#[macro_export]
macro_rules! entry {
    ($check:path) => {
        #[unsafe(no_mangle)]
        extern "C" fn _start() -> u32 {
            $crate::exit(u32::from(!$check()))
        }
    };
}

/// Linux's `exit` call, which qemu-arm serves.
#[cfg(target_arch = "arm")]
pub fn exit(status: u32) -> ! {
    // SAFETY: the call touches no memory and does not return.
    unsafe { core::arch::asm!("movs r7, #1", "svc #0", in("r0") status, options(noreturn)) }
}

/// In wasm the host takes the entry point's result.
#[cfg(not(target_arch = "arm"))]
pub fn exit(status: u32) -> u32 {
    status
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    #[cfg(target_arch = "wasm32")]
    core::arch::wasm32::unreachable();
    #[cfg(target_arch = "arm")]
    exit(2);
    // On other targets the programs are only linted.
    #[cfg(not(any(target_arch = "arm", target_arch = "wasm32")))]
    loop {}
}
