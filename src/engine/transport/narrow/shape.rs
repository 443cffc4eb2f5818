//! Which shapes of problem have code of their own.

use super::{Batch, ROOM};
use crate::lean::IS_LEAN;

/// The first screen has no room for the code of more rows.
pub const MOST_ROWS: usize = if IS_LEAN { 8 } else { 12 };
/// Whether the commonest numbers of columns have code of their own too. A browser gains too little.
pub const FIXES_COLUMNS: bool = cfg!(not(target_arch = "wasm32"));
/// As `COLUMNS`: whatever number the batch has.
pub const ANY: usize = 0;

/// Whether such a problem can be in a [`Batch`].
#[inline]
pub fn fits(rows: usize, columns: usize) -> bool {
    rows <= MOST_ROWS && columns < ROOM
}

impl Batch<'_> {
    /// The same batch, in a form that tells the compiler all that is known of it.
    #[inline(always)]
    pub(super) fn shaped<const ROWS: usize, const COLUMNS: usize>(self) -> Self {
        let columns = if COLUMNS == ANY { self.columns % ROOM } else { COLUMNS };
        Self { row_keys: &self.row_keys[..ROWS], columns, costs: self.costs.checked(), ..self }
    }
}

/// Calls `$function::<ROWS, COLUMNS>` for a batch that [`fits`].
macro_rules! by_shape {
    ($batch:expr, $function:ident $arguments:tt) => {
        by_shape!(@table ($batch.row_keys.len(), $batch.columns), $function $arguments;
            2 2, 2 3, 3 2, 3 3, 3 4, 4 3, 4 4, 4 5, 5 4, 5 5; 1 2 3 4 5 6 7 8 9 10 11 12)
    };
    (@table $shape:expr, $function:ident $arguments:tt;
        $($rows:literal $columns:literal),*; $($any:literal)*) => {
        match $shape {
            $(($rows, $columns) if shape::FIXES_COLUMNS => $function::<$rows, $columns> $arguments,)*
            $(($any, _) if $any <= shape::MOST_ROWS => $function::<$any, { shape::ANY }> $arguments,)*
            _ => unreachable!("the batch does not fit"),
        }
    };
}
pub(super) use by_shape;
