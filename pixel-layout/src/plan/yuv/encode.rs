//! From the red, green and blue that a recipe gives to the channels of a target of YUV.

use super::codes::Codes;
use super::write::Writer;
use super::{ALPHA_BYTE, Planner};
use crate::PixelLayout;
use crate::kernel::yuv::{ToBlocks, ToChroma, ToLuma, encode};
use crate::kernel::{Reach, Slot};
use crate::plan::builder::{Manner, UNUSED};
use crate::plan::sides::{PlaneSlots, TARGETS};
use crate::scalar::yuv::matrix::{FromRgb, Levels};
use crate::scalar::yuv::siting::ChromaAxis;
use crate::scalar::yuv::{A, CodeRange, U, V, Y, Yuv};

impl Planner<'_, '_> {
    /// Chroma on the target's grid.
    fn subsampled(
        &mut self,
        chroma: [Codes; 2],
        axes: [ChromaAxis; 2],
        to: &Yuv,
    ) -> [Option<Codes>; 2] {
        let mut chroma = chroma.map(Some);
        if to.block != [1, 1] {
            self.builder
                .resample(&mut chroma, axes, Writer::domain(to.block_of(U)), false);
        }
        chroma
    }

    /// From small pixels to 8-bit YUV, in 16-bit lanes.
    #[inline(never)]
    pub(super) fn encode_integers(
        &mut self,
        layout: &PixelLayout,
        [pixels, alpha]: [Slot; 2],
        axes: [ChromaAxis; 2],
        writer: &mut Writer<'_>,
    ) {
        let (yuv, size) = (writer.yuv, layout.bits_per_pixel() as u8 / 8);
        let Some(levels) = Levels::of(layout) else {
            return self.builder.fail();
        };
        let rule = |channel| FromRgb::new(yuv, channel, &levels);
        let to_luma = ToLuma {
            rule: rule(Y),
            levels,
            size,
        };
        let down = axes[1]
            .site_in_pair()
            .or(axes[1].is_identity().then_some(1));
        let sites = match (axes[0].site_in_pair(), down) {
            _ if !self.builder.has_all_loops() => None,
            (Some(1), Some(1)) => Some([1; 2]),
            (Some(0), Some(down)) if self.computes_chroma(yuv) => Some([0, down]),
            _ => None,
        };
        if sites.is_some() {
            self.builder.domain.reach = Reach::Tile;
        }
        let luma = self.builder.new_buffer(1);
        let bytes = |slot, channel| Some(Codes::bare(slot, 1, 8, yuv.scale(channel)));
        writer.channels[Y] = bytes(luma, Y);
        writer.channels[A] = Some(Codes::bare(alpha, 1, 8, ALPHA_BYTE));
        if let Some(sites) = sites {
            let pair = writer.pair().filter(|pair| pair.word_size == 1);
            let mut outputs = [luma, UNUSED, UNUSED];
            let is_swapped = pair.is_some_and(|pair| pair.places(V).eq([0]));
            let [first, second] = if is_swapped { [V, U] } else { [U, V] };
            let mut work = ToBlocks {
                luma: to_luma,
                chroma: [rule(first), rule(second)],
                rows: yuv.block[1],
                sites,
                cell_begins_with_luma: false,
            };
            if let Some(begins_with_luma) = writer.take_alternating_plane() {
                work.cell_begins_with_luma = begins_with_luma;
                return self.builder.add(work.pass(), pixels, TARGETS[0]);
            }
            self.builder.domain.cell = Writer::domain(yuv.block_of(U)).cell;
            writer.is_paired = pair.is_some();
            let (channels, size): (&[_], _) = if pair.is_some() {
                (&[U], 2)
            } else {
                (&[U, V], 1)
            };
            for &channel in channels {
                outputs[channel] = self.builder.new_buffer(size);
                writer.channels[channel] = bytes(outputs[channel], channel);
            }
            return self.builder.add_many(work.pass(), &[pixels], &outputs);
        }
        let [red, blue] = [self.builder.new_buffer(2), self.builder.new_buffer(2)];
        let manner = if size < 4 {
            Manner::ReadsPastInput
        } else {
            Manner::Plain
        };
        let work = to_luma.pass(self.has_vectors());
        self.builder
            .push(work, &[pixels], &[luma, red, blue], manner);
        let differences = [red, blue].map(|slot| Codes::bare(slot, 2, 12, CodeRange::ONE));
        if self.computes_chroma(yuv)
            && let [Some(red), Some(blue)] = self.subsampled(differences, axes, yuv)
        {
            // With the other planes written first, U and V share the blocks of the passes that join them.
            let domain = self.builder.domain;
            writer.write_planes(self.builder, false);
            self.builder.domain = domain;
            let [u, v] = [self.builder.new_buffer(1), self.builder.new_buffer(1)];
            let work = ToChroma::pass([rule(U), rule(V)], red.raise, self.has_vectors());
            self.builder.add_many(work, &[red.slot, blue.slot], &[u, v]);
            (writer.channels[U], writer.channels[V]) = (bytes(u, U), bytes(v, V));
        }
    }

    /// From planes of `f32`, which the matrix changes in place.
    #[inline(never)]
    pub(super) fn encode_floats(
        &mut self,
        planes: PlaneSlots,
        axes: [ChromaAxis; 2],
        writer: &mut Writer<'_>,
    ) {
        let work = encode(writer.yuv.matrix, self.builder.has_all_loops());
        self.builder.push(work, &[], &planes[..3], Manner::InPlace);

        let values = |slot| Codes::bare(slot, 4, f32::MANTISSA_DIGITS, CodeRange::ONE);
        for channel in [Y, A] {
            writer.channels[channel] = Some(values(planes[channel]));
        }
        writer.write_planes(self.builder, false);
        if self.computes_chroma(writer.yuv) {
            let chroma = [values(planes[U]), values(planes[V])];
            [writer.channels[U], writer.channels[V]] = self.subsampled(chroma, axes, writer.yuv);
        }
    }
}
