//! Views under any storage modes, flipped and cut, turned and converted between any layouts through any
//! stages, into another view or in place.
//!
//! The result must be that of converting each pixel alone, at the addresses of the storage formula.
//! Without stages, pixels are also held to the exact formulas.

#![no_main]

use arbitrary::Result;
use pixel_layout::{
    Borrowed, Class, Converter, Extent, Orientation, PixelLayout, PixelStore, RawImage,
    RawImageMut, RawImageRef, Transfer,
};
use pixel_layout_fuzz::choose::{self, Input, extent_of};
use pixel_layout_fuzz::memory::{Placement, positions, sizes};
use pixel_layout_fuzz::oracle::{self, Real};
use pixel_layout_fuzz::{check_message, check_pixel};

#[derive(Clone, Copy, Debug)]
enum Step {
    Flip,
    Cut([u32; 4], Extent),
    Slice(u32),
}

/// The box of an image that a view shows.
#[derive(Clone, Copy, Debug)]
struct Window {
    corner: [u32; 4],
    sizes: [u32; 4],
    dimensions: usize,
    flipped: bool,
}

impl Window {
    /// The image's own coordinates of a pixel of the view.
    fn locate(&self, mut position: [u32; 4]) -> [u32; 4] {
        if self.flipped {
            position[1] = self.sizes[1] - 1 - position[1];
        }
        std::array::from_fn(|axis| self.corner[axis] + position[axis])
    }

    fn cut(mut self, mut origin: [u32; 4], sizes: [u32; 4]) -> Option<Self> {
        for axis in 0..4 {
            let after = self.sizes[axis].checked_sub(origin[axis].checked_add(sizes[axis])?)?;
            if axis == 1 && self.flipped {
                origin[1] = after;
            }
            self.corner[axis] += origin[axis];
        }
        Some(Self { sizes, ..self })
    }

    fn after(mut self, step: Step) -> Option<Self> {
        match step {
            Step::Flip => {
                self.flipped = !self.flipped;
                Some(self)
            }
            Step::Cut(origin, extent) => {
                self.dimensions = self.dimensions.max(extent.dimensions() as usize);
                self.cut(origin, sizes(extent))
            }
            Step::Slice(index) => {
                let (mut origin, mut sizes, last) = ([0; 4], self.sizes, self.dimensions - 1);
                (origin[last], sizes[last], self.dimensions) = (index, 1, last.max(1));
                self.cut(origin, sizes)
            }
        }
    }
}

fn take<S: Borrowed>(view: RawImage<S>, step: Step) -> Result<RawImage<S>, pixel_layout::Error> {
    match step {
        Step::Flip => Ok(view.flipped()),
        Step::Cut([x, y, z, t], extent) => view.sub_image((x, y, z, t), extent),
        Step::Slice(index) => view.slice(index),
    }
}

/// An image, and the steps that lead to a view of it.
#[derive(Debug)]
struct Side {
    image: Placement,
    steps: Vec<Step>,
    window: Window,
}

/// Checks the length of the buffer, and gives one that fits if the image is small.
fn buffer(input: &mut Input, image: &Placement) -> Result<Option<Vec<u8>>> {
    let (len, small) = (image.required_len(), image.is_small());
    let geometry = image.store.geometry(image.layout, image.extent);
    assert_eq!(
        geometry
            .map(|geometry| geometry.required_len() as u128)
            .ok(),
        Some(len).filter(|&len| len <= isize::MAX as u128),
        "{image:?}"
    );
    let spare = input.int_in_range(0..=2)? * 9;
    let bytes = choose::bytes(input, if small { len as usize + spare } else { 9 })?;
    if let Some(short) = len.checked_sub(1) {
        let short = &bytes[..short.min(bytes.len() as u128) as usize];
        let view = RawImageRef::from_bytes(short, image.layout, image.extent, &image.store);
        check_message(&view.unwrap_err());
    }
    Ok(small.then_some(bytes))
}

impl Side {
    /// A view that mostly has `extent`, and its buffer.
    fn new(
        input: &mut Input,
        layout: PixelLayout,
        extent: Extent,
    ) -> Result<Option<(Self, Vec<u8>)>> {
        let dimensions = extent.dimensions() as usize;
        let (mut whole, mut origin, mut steps) = (sizes(extent), [0; 4], Vec::new());
        for axis in 0..input.int_in_range(0..=dimensions)? {
            origin[axis] = choose::count(input, [9, 2, 1, 1][axis])?;
            whole[axis] = whole[axis]
                .wrapping_add(origin[axis])
                .wrapping_add(choose::count(input, 1)?);
        }
        steps.extend(input.arbitrary::<bool>()?.then_some(Step::Flip));
        steps.push(Step::Cut(origin, extent));
        steps.extend(input.arbitrary::<bool>()?.then_some(Step::Flip));
        while steps.len() < 8 && choose::rarely(input)? {
            let origin = choose::array(input, |input, _| choose::count(input, 1))?;
            let cut = Step::Cut(origin, choose::extent(input, 3)?);
            steps.push(*input.choose(&[Step::Slice(origin[0]), Step::Flip, cut])?);
        }
        let image = Placement {
            layout,
            extent: extent_of(&whole[..dimensions]),
            store: choose::store(input)?,
        };
        let Some(bytes) = buffer(input, &image)? else {
            return Ok(None);
        };
        let mut side = Self {
            image,
            steps: Vec::new(),
            window: Window {
                corner: [0; 4],
                sizes: whole,
                dimensions,
                flipped: false,
            },
        };
        for step in steps {
            match (take(side.view(&bytes), step), side.window.after(step)) {
                (Ok(view), Some(window)) => {
                    assert_eq!(view.extent(), extent_of(&window.sizes[..window.dimensions]));
                    assert_eq!(view.as_bytes().is_empty(), view.extent().is_empty());
                    side.steps.push(step);
                    side.window = window;
                }
                (Err(error), None) => check_message(&error),
                outcome => panic!("{step:?} on {side:?}: {outcome:?}"),
            }
        }
        Ok(Some((side, bytes)))
    }

    fn follow<S: Borrowed>(&self, whole: RawImage<S>) -> RawImage<S> {
        self.steps.iter().copied().try_fold(whole, take).unwrap()
    }

    fn view<'a>(&self, bytes: &'a [u8]) -> RawImageRef<'a> {
        let image = &self.image;
        self.follow(
            RawImageRef::from_bytes(bytes, image.layout, image.extent, &image.store).unwrap(),
        )
    }

    fn view_mut<'a>(&self, bytes: &'a mut [u8]) -> RawImageMut<'a> {
        let image = &self.image;
        self.follow(
            RawImageMut::from_bytes(bytes, image.layout, image.extent, &image.store).unwrap(),
        )
    }
}

/// Converts one pixel over `before`, at this place in the dither pattern.
fn convert_alone(
    (source, pixel): (PixelLayout, &[u8]),
    (target, before): (PixelLayout, &[u8]),
    [x, y, ..]: [u32; 4],
    transfer: &Transfer,
) -> Vec<u8> {
    let mut tile = before.repeat(64);
    let whole = RawImageMut::from_bytes(&mut tile, target, (8, 8), &PixelStore::TIGHT).unwrap();
    let mut place = whole.sub_image((x % 8, y % 8), 1).unwrap();
    let view = RawImageRef::from_bytes(pixel, source, 1, &PixelStore::TIGHT).unwrap();
    view.convert_into_with(&mut place, transfer).unwrap();
    place.as_bytes().to_vec()
}

/// What EXIF says of a picture that `orientation` makes upright: whether its rows are columns, and whether
/// its first column and its first row lie at the far side.
fn exif_sides(orientation: Orientation) -> (bool, [bool; 2]) {
    let exif = orientation.to_exif();
    (
        exif > 4,
        [matches!(exif, 2 | 3 | 7 | 8), matches!(exif, 3 | 4 | 6 | 7)],
    )
}

fn turned(orientation: Orientation, mut sizes: [u32; 4]) -> [u32; 4] {
    sizes.swap(0, exif_sides(orientation).0.into());
    sizes
}

/// The place in a source of `sizes` whose pixel lands at `position`.
fn origin_of(orientation: Orientation, position: [u32; 4], sizes: [u32; 4]) -> [u32; 4] {
    let mut origin = turned(orientation, position);
    for axis in (0..2).filter(|&axis| exif_sides(orientation).1[axis]) {
        origin[axis] = sizes[axis] - 1 - origin[axis];
    }
    origin
}

/// The target's buffer after each pixel was converted alone.
fn convert_each(
    (from, source): (&Side, &[u8]),
    (to, mut target): (&Side, Vec<u8>),
    (orientation, transfer): (Orientation, &Transfer),
    exact_pixel: usize,
) -> Vec<u8> {
    let layouts = [from, to].map(|side| side.image.pixel_layout());
    for (i, position) in positions(to.window.sizes).enumerate() {
        let pixel = from.image.get(
            source,
            from.window
                .locate(origin_of(orientation, position, from.window.sizes)),
        );
        let place = to.window.locate(position);
        let before = to.image.get(&target, place);
        let got = convert_alone((layouts[0], &pixel), (layouts[1], &before), place, transfer);
        // Exact arithmetic is too slow for every pixel.
        if (i == 0 || i == exact_pixel) && *transfer == Transfer::new() {
            check_pixel(&layouts[0], &layouts[1], [&pixel, &before, &got]);
        }
        to.image.set(&mut target, place, &got);
    }
    target
}

/// Which NaN a conversion gives is not promised.
fn same_but_for_nans(side: &Side, mut expected: Vec<u8>, got: &[u8]) -> bool {
    if expected == got {
        return true;
    }
    let layout = side.image.pixel_layout();
    for place in positions(side.window.sizes).map(|position| side.window.locate(position)) {
        let [mut ours, theirs] = [&expected[..], got].map(|bytes| side.image.get(bytes, place));
        for &field in layout.fields() {
            let is_nan = |pixel| oracle::value(&layout, field, pixel) == Real::Nan;
            if ours != theirs && is_nan(&ours) && is_nan(&theirs) {
                let code = oracle::code(&layout, field, &theirs);
                oracle::set_code(&layout, field, code, &mut ours);
            }
        }
        side.image.set(&mut expected, place, &ours);
    }
    expected == got
}

fn check(input: &mut Input) -> Result<()> {
    let class = choose::class(input)?;
    let source_layout = choose::layout(input, class)?;
    let target_class = match class {
        Class::ColorIndex if input.arbitrary()? => Class::Color,
        Class::Color if choose::rarely(input)? => Class::ColorIndex,
        class => class,
    };
    let layout = choose::layout(input, target_class)?;
    let transfer = if input.arbitrary()? {
        choose::transfer(input)?
    } else {
        Transfer::new()
    };
    let orientation = if input.arbitrary()? {
        *input.choose(&Orientation::ALL)?
    } else {
        Orientation::Identity
    };
    // Each pixel alone is converted through `straight`.
    let [straight, transfer] =
        [Orientation::Identity, orientation].map(|by| transfer.clone().with_orientation(by));
    let extent = choose::extent(input, 80)?;
    let Some((from, source)) = Side::new(input, source_layout, extent)? else {
        return Ok(());
    };

    let is_same_size = source_layout.bits_per_pixel() == layout.bits_per_pixel();
    assert_eq!(from.view(&source).reinterpret(layout).is_ok(), is_same_size);

    let (to, before, mut got, result);
    if input.ratio(3, 4)? {
        let dimensions = extent
            .dimensions()
            .max(1 + u32::from(exif_sides(orientation).0));
        let extent = extent_of(&turned(orientation, sizes(extent))[..dimensions as usize]);
        let Some(side) = Side::new(input, layout, extent)? else {
            return Ok(());
        };
        (to, before) = side;
        got = before.clone();
        let (view, mut target) = (from.view(&source), to.view_mut(&mut got));
        result = if choose::rarely(input)? {
            Converter::new_with(view.layout(), target.layout(), &transfer)
                .and_then(|converter| converter.convert(&view, &mut target))
        } else {
            view.convert_into_with(&mut target, &transfer)
        };
        if source_layout.class().meets(layout.class()) {
            assert_eq!(
                result.is_ok(),
                turned(orientation, from.window.sizes) == to.window.sizes
            );
        }
    } else {
        // The result is copied out, to the same place in an image of zeros with rows that touch.
        to = Side {
            image: Placement {
                layout,
                ..from.image.tight()
            },
            steps: from.steps.clone(),
            window: from.window,
        };
        before = vec![0; to.image.required_len() as usize];
        got = before.clone();
        let (mut memory, mut copy) = (source.clone(), to.view_mut(&mut got));
        let mut view = from.view_mut(&mut memory);
        result = view.convert_in_place_with(copy.layout(), &transfer);
        if result.is_ok() {
            view.convert_into(&mut copy).unwrap();
            for place in positions(from.window.sizes).map(|position| from.window.locate(position)) {
                from.image
                    .set(&mut memory, place, &from.image.get(&source, place));
            }
        }
        assert!(
            memory == source,
            "{result:?} wrote beside {from:?}, to {layout}"
        );
    }

    let case = || format!("{from:?} to {to:?} through {transfer:?}");
    if let Err(error) = result {
        check_message(&error);
        assert!(got == before, "{error}, but wrote: {}", case());
    } else {
        let exact_pixel = input.arbitrary::<u8>()?.into();
        let expected = convert_each(
            (&from, &source),
            (&to, before),
            (orientation, &straight),
            exact_pixel,
        );
        assert!(same_but_for_nans(&to, expected, &got), "{}", case());
    }
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = check(&mut Input::new(bytes));
});
