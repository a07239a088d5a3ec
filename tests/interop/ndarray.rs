use ndarray::{Array3, Array4, Axis, array, s};
use pixel_layout::interop::ndarray_0_17::{view_chw, view_chw_mut, view_hwc, view_hwc_mut};
use pixel_layout::{Conversion, Error, view};

/// Two rows of three pixels, whose samples all differ.
fn photo(channels: usize) -> Array3<u8> {
    Array3::from_shape_fn((2, 3, channels), |(y, x, c)| (100 * y + 10 * x + c) as u8)
}

#[test]
fn axes_move_as_ndarray_moves_them() -> Result<(), Error> {
    for channels in 1..=4 {
        let hwc = photo(channels);
        let permuted = hwc.view().permuted_axes([2, 0, 1]);
        let chw = permuted.as_standard_layout();
        let chw_as_hwc = chw.view().permuted_axes([1, 2, 0]);
        for source in [
            view_hwc(&hwc)?,
            view_chw(&chw)?,
            view_chw(permuted)?,
            view_hwc(chw_as_hwc)?,
        ] {
            let conversion = Conversion::of(&source);
            assert_eq!(conversion.to_hwc::<u8>(channels)?, hwc);
            assert_eq!(
                conversion.to_chw::<u16>(channels)?,
                chw.mapv(|it| 257 * u16::from(it))
            );

            let mut target = Array3::<f32>::zeros(hwc.dim());
            conversion.write_to(&mut view_hwc_mut(&mut target)?)?;
            assert_eq!(target, hwc.mapv(|it| f32::from(it) / 255.0));
        }
    }
    Ok(())
}

#[test]
fn one_picture_of_a_batch_is_a_target() -> Result<(), Error> {
    let mut batch = Array4::<u8>::zeros((2, 3, 1, 2));
    Conversion::of(&view(&[1_u8, 2, 3, 4, 5, 6], "bgr24", (2, 1))?)
        .write_to(&mut view_chw_mut(batch.index_axis_mut(Axis(0), 1))?)?;
    assert_eq!(
        batch,
        array![
            [[[0, 0]], [[0, 0]], [[0, 0]]],
            [[[3, 6]], [[2, 5]], [[1, 4]]]
        ]
    );
    Ok(())
}

#[test]
fn the_stride_of_an_axis_of_one_does_not_count() -> Result<(), Error> {
    let photo = photo(3);
    let pixel = view_hwc(photo.slice(s![1..;-1, 1..2, ..]))?;
    assert_eq!(
        Conversion::of(&pixel).to_vec::<u8>("rgb24")?,
        [110, 111, 112]
    );
    Ok(())
}

#[test]
fn an_array_that_is_no_picture_says_why() {
    let (photo, mut wide) = (photo(3), photo(5));
    let source = view_hwc(&photo).unwrap();
    for (error, start) in [
        (
            view_hwc_mut(&mut wide).err(),
            "target: the array has 2 rows, 3 columns and 5 channels",
        ),
        (
            view_hwc(photo.slice(s![.., 1.., ..])).err(),
            "source: the array's rows, columns and channels have the strides 9, 3 and 1",
        ),
        (
            view_hwc(photo.slice(s![.., .., ..;-1])).err(),
            "source: the array's rows, columns and channels have the strides 9, 3 and -1",
        ),
        (
            view_hwc(photo.view().reversed_axes()).err(),
            "source: the array's rows, columns and channels have the strides 1, 3 and 9",
        ),
        (
            Conversion::of(&source).to_chw::<f32>(0).err(),
            "target: a pixel has one channel",
        ),
    ] {
        let message = error.expect(start).to_string();
        assert!(message.starts_with(start), "{message}");
    }
}
