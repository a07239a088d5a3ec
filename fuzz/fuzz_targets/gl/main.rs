//! Sequences of OpenGL's pixel calls, with the imaging subset, on frames and textures of any layout.
//!
//! A call that fails must change nothing, and none may write between pixels. One that takes an image
//! must do what it does with that image's pixels moved, by the storage formula, to rows that touch.

#![no_main]

mod arguments;
mod compressed;
mod context;
mod formulas;
mod pixel_calls;
mod state_calls;
mod webgl;

use arbitrary::{Arbitrary, Result};
use compressed::CompressedCall;
use context::Context;
use pixel_calls::{Kind, PixelCall};
use pixel_layout::Error;
use pixel_layout::gl::{self, PixelState};
use pixel_layout_fuzz::check_message;
use pixel_layout_fuzz::choose::{self, Input};
use pixel_layout_fuzz::memory::{MOST_BYTES, Placement, sizes};
use state_calls::{Plain, Staging};
use webgl::{WebGlCall, is_webgl, leaves_window};

#[derive(Arbitrary, Debug)]
enum Call {
    Pixels(PixelCall),
    Plain(Plain),
    Staging(Staging),
    Compressed(CompressedCall),
    WebGl(WebGlCall),
}

/// Makes the call on rows that touch, and moves what it packs to where `image` has it.
fn run_tight(
    call: &PixelCall,
    context: &mut Context,
    image: &Placement,
    data: &mut [u8],
) -> Result<(), Error> {
    let set_store = if call.packs() {
        PixelState::set_pack_store
    } else {
        PixelState::set_unpack_store
    };
    let tight = image.tight();
    let mut tight_data = vec![0; tight.required_len() as usize];
    image.copy(data, &tight, &mut tight_data);
    set_store(&mut context.state, tight.store);
    let result = call.run(context.lend(), &mut tight_data);
    set_store(&mut context.state, image.store);
    tight.copy(&tight_data, image, data);
    result
}

/// Makes the call as a display list would.
fn run_captured(
    call: &PixelCall,
    context: &mut Context,
    image: &Placement,
    data: &[u8],
) -> Result<(), Error> {
    let ([format, ty], [w, h, d, v]) = (call.pair(), sizes(image.extent).map(u32::cast_signed));
    let mut state = context.state.clone();
    let captured = match image.extent.dimensions() {
        1 => state.capture([w], format, ty, data),
        2 => state.capture([w, h], format, ty, data),
        3 => state.capture([w, h, d], format, ty, data),
        _ => state.capture([w, h, d, v], format, ty, data),
    }?;
    let result = state.replay(&captured, |state, data| {
        let lent = context::Lent {
            state,
            ..context.lend()
        };
        call.run(lent, &mut data.to_vec())
    });
    context.state = state;
    result
}

fn check_pixel_call(
    input: &mut Input,
    call: &PixelCall,
    context: &mut Context,
    has_stages: bool,
) -> Result<Result<(), Error>> {
    let (before, image) = (context.clone(), call.image(context));
    let needed = image.map_or(0, |image| image.required_len());
    let len = (needed.min(MOST_BYTES) as usize).saturating_sub(choose::rarely(input)?.into());
    let old_data = choose::bytes(input, len)?;
    let mut data = old_data.clone();
    let result = call.run(context.lend(), &mut data);
    assert!(
        result.is_ok() || data == old_data,
        "{call:?} failed, but wrote"
    );

    // A proxy table reads no pixels, and checks less.
    let is_proxy = matches!(&call.kind, Kind::Table(table, _) if table.0 >= gl::PROXY_COLOR_TABLE);
    let Some(image) = image.filter(|_| len as u128 == needed) else {
        assert!(result.is_err() || is_proxy, "{call:?}");
        return Ok(result);
    };
    if is_webgl(&before.state) && leaves_window(&image) {
        assert!(result.is_err(), "{call:?} on {image:?}");
        return Ok(result);
    }
    // A separable filter's row and column share a buffer here, but skip rows of their own lengths.
    let skips_unlike_rows = matches!(call.kind, Kind::Separable(_)) && image.store.skip_rows() != 0;
    if !image.is_small() || is_proxy || skips_unlike_rows || call.packs() && image.overlaps() {
        return Ok(result);
    }
    let (mut twin, mut twin_data) = (before.clone(), old_data.clone());
    // Captured pixels lie in no buffer, and WebGL has other rules for those that do.
    let needs_buffer = is_webgl(&before.state)
        && formulas::parameter(&before.state, gl::PIXEL_UNPACK_BUFFER_BINDING) != 0.0;
    let twin_result = if call.packs() || needs_buffer || input.arbitrary()? {
        run_tight(call, &mut twin, &image, &mut twin_data)
    } else {
        run_captured(call, &mut twin, &image, &old_data)
    };
    // The column of a separable filter may be too long for its buffer.
    if result.is_ok() || !matches!(call.kind, Kind::GetSeparable) {
        assert_eq!(
            result.is_ok(),
            twin_result.is_ok(),
            "{call:?} on {image:?}: {result:?}, {twin_result:?}"
        );
        assert!(
            twin_data == data && twin.equals(context),
            "{call:?} on {image:?}"
        );
    }
    if result.is_ok() && !has_stages {
        formulas::check(call, &image, [&before, context], [&old_data, &data]);
    }
    Ok(result)
}

fn check(input: &mut Input) -> Result<()> {
    let (mut context, mut has_stages) = (Context::new(input)?, false);
    while !input.is_empty() {
        let (before, mut call) = (context.clone(), input.arbitrary()?);
        let result = match &mut call {
            Call::Pixels(call) => {
                call.fit(&context);
                check_pixel_call(input, call, &mut context, has_stages)?
            }
            Call::Plain(call) => call.run(context.lend()),
            Call::Staging(call) => call.run(context.lend()).inspect(|()| has_stages = true),
            Call::Compressed(call) => call.run(&context.state),
            Call::WebGl(call) => call.run(input, &mut context)?,
        };
        match result {
            Ok(()) => assert!(
                context.keeps_gaps_of(&before),
                "{call:?} wrote between pixels"
            ),
            Err(error) => {
                check_message(&error);
                assert!(
                    context.equals(&before),
                    "{call:?} failed, but acted: {error}"
                );
            }
        }
    }
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = check(&mut Input::new(bytes));
});
