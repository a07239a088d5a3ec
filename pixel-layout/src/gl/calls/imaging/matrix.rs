//! The matrix calls, for the one matrix that a pixel state has.

use super::data::first_values;
use crate::Error;
use crate::gl::state::imaging::STACK_LIMIT;
use crate::gl::{COLOR, PixelState};
use crate::imaging::matrix::Matrix;
use pixel_layout_core::error;

impl PixelState {
    /// Accepts `COLOR`. The state has no other matrix, so the matrix calls always act on that one.
    ///
    /// # Errors
    ///
    /// `INVALID_ENUM` for any other mode.
    #[doc(alias = "glMatrixMode")]
    pub fn matrix_mode(&mut self, mode: u32) -> Result<(), Error> {
        self.imaging_token(mode, &[COLOR]).map(drop)
    }

    /// Makes the colour matrix change nothing.
    ///
    /// # Errors
    ///
    /// Only those that all calls share.
    #[doc(alias = "glLoadIdentity")]
    pub fn load_identity(&mut self) -> Result<(), Error> {
        self.load_matrix_f(&Matrix::IDENTITY.0)
    }

    /// Sets the colour matrix from 16 values, column after column.
    ///
    /// # Errors
    ///
    /// Only those that all calls share.
    #[doc(alias = "glLoadMatrixf")]
    pub fn load_matrix_f(&mut self, m: &[f32]) -> Result<(), Error> {
        self.imaging_mut()?.matrix = Matrix(first_values(m)?);
        Ok(())
    }

    /// Multiplies the colour matrix on the right, so that `m` acts on a pixel first.
    ///
    /// # Errors
    ///
    /// Only those that all calls share.
    #[doc(alias = "glMultMatrixf")]
    pub fn mult_matrix_f(&mut self, m: &[f32]) -> Result<(), Error> {
        let matrix = &mut self.imaging_mut()?.matrix;
        *matrix = matrix.times(&Matrix(first_values(m)?));
        Ok(())
    }

    /// [`mult_matrix_f`](Self::mult_matrix_f) by the matrix that scales red, green and blue.
    ///
    /// # Errors
    ///
    /// Only those that all calls share.
    #[doc(alias = "glScalef")]
    pub fn scale_f(&mut self, x: f32, y: f32, z: f32) -> Result<(), Error> {
        self.mult_matrix_f(
            &Matrix::from_fn(|row, column| {
                if row == column {
                    [x, y, z, 1.0][row]
                } else {
                    0.0
                }
            })
            .0,
        )
    }

    /// [`mult_matrix_f`](Self::mult_matrix_f) by the matrix that adds multiples of alpha to red,
    /// green and blue.
    ///
    /// # Errors
    ///
    /// Only those that all calls share.
    #[doc(alias = "glTranslatef")]
    pub fn translate_f(&mut self, x: f32, y: f32, z: f32) -> Result<(), Error> {
        let mut matrix = Matrix::IDENTITY;
        matrix.0[12..15].copy_from_slice(&[x, y, z]);
        self.mult_matrix_f(&matrix.0)
    }

    /// Saves the colour matrix.
    ///
    /// # Errors
    ///
    /// `STACK_OVERFLOW` at a depth of 32.
    #[doc(alias = "glPushMatrix")]
    pub fn push_matrix(&mut self) -> Result<(), Error> {
        let imaging = self.imaging_mut()?;
        if imaging.saved_matrices.len() + 1 == STACK_LIMIT {
            return Err(error!(
                StackOverflow,
                "the stack of colour matrices is full at {limit}",
                limit = STACK_LIMIT
            ));
        }
        imaging.saved_matrices.push(imaging.matrix);
        Ok(())
    }

    /// Restores the colour matrix that was saved last.
    ///
    /// # Errors
    ///
    /// `STACK_UNDERFLOW` if none is saved.
    #[doc(alias = "glPopMatrix")]
    pub fn pop_matrix(&mut self) -> Result<(), Error> {
        let imaging = self.imaging_mut()?;
        imaging.matrix = imaging
            .saved_matrices
            .pop()
            .ok_or(error!(StackUnderflow, "no colour matrix is saved"))?;
        Ok(())
    }
}
