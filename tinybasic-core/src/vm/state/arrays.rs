//! Storage for arrays of one and two dimensions.

use std::ops::RangeInclusive;

use crate::{
    base::{
        fault::{Fault, FaultKind},
        kind::SyntaxKind,
        number::Number,
        real::Real,
        slot::{Names, Slot},
    },
    spec::dialect::Dialect,
};

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Arrays {
    /// One-dimensional arrays, indexed by slot. The entry is empty if that array is missing or
    /// has two dimensions.
    pub(in crate::vm) vectors: Box<[Box<[i32]>]>,
    /// Two-dimensional arrays, indexed by slot.
    tables: Box<[Table]>,
    /// The implicit array, in a dialect with floating point (Level I).
    pub(in crate::vm) reals: Vec<Real>,
    /// Implicit array elements that a growing program has pushed out of memory, last first. Their
    /// values return if the program shrinks.
    hidden: Vec<Number>,
    /// The memory that DIM has used, in a dialect that counts it (TBX). An array that is
    /// dimensioned again is never freed.
    pub(crate) reserved_bytes: usize,
}

#[derive(Clone, Default, PartialEq)]
struct Table {
    cells: Vec<i32>,
    columns: usize,
}

impl Arrays {
    pub(in crate::vm) fn make(&mut self, array: u8, rows: usize, columns: Option<usize>) {
        let index = usize::from(array);
        grow(&mut self.vectors, index + 1);
        grow(&mut self.tables, index + 1);
        (self.vectors[index], self.tables[index]) = match columns {
            None => (vec![0; rows].into(), Table::default()),
            Some(columns) => (Box::default(), Table { cells: vec![0; rows * columns], columns }),
        };
    }

    pub(in crate::vm) fn is_empty(&self) -> bool {
        self.vectors.is_empty() && self.reals.is_empty() && self.hidden.is_empty()
    }

    /// Creates or resizes the implicit array.
    pub(in crate::vm) fn fit_implicit_array(
        &mut self,
        rows: usize,
        columns: Option<usize>,
        are_real: bool,
    ) {
        if are_real {
            resize(&mut self.reals, rows, &mut self.hidden, Real::exactly);
        } else if self.is_empty() {
            self.make(0, rows, columns);
        } else if columns.is_none() {
            let mut cells = std::mem::take(&mut self.vectors[0]).into_vec();
            resize(&mut cells, rows, &mut self.hidden, Number::saturated);
            self.vectors[0] = cells.into();
        }
    }

    /// The elements of the implicit array, in row-major order.
    pub(in crate::vm) fn cells(&mut self) -> &mut [i32] {
        match (self.vectors.first_mut(), self.tables.first_mut()) {
            (Some(vector), _) if !vector.is_empty() => vector,
            (_, table) => table.map_or(&mut [], |it| &mut it.cells),
        }
    }

    #[inline]
    pub(in crate::vm) fn cell(&mut self, array: u8, row: i32, column: i32) -> Option<&mut i32> {
        let table = self.tables.get_mut(usize::from(array))?;
        // A negative subscript becomes huge and fails the bounds check, but is too small for the
        // product to wrap.
        let (row, column, columns) =
            (u64::from(row as u32), u64::from(column as u32), table.columns as u64);
        table
            .cells
            .get_mut(usize::try_from(row * columns + column).ok()?)
            .filter(|_| column < columns)
    }

    /// The valid subscripts for each dimension. Empty before DIM has run.
    pub(crate) fn bounds(&self, array: Slot, dialect: Dialect) -> Vec<RangeInclusive<i16>> {
        let first = dialect.rules().grammar.arrays.map_or(0, |it| it.first_subscript);
        let (sizes, count) = self.sizes(array);
        sizes[..count].iter().map(|&size| first..=(size + first as usize - 1) as i16).collect()
    }

    pub(crate) fn get(
        &self,
        array: Slot,
        subscripts: &[impl Into<i32> + Copy],
        dialect: Dialect,
    ) -> Result<Number, Fault> {
        let (at, index) = (self.position(array, subscripts, dialect)?, array.index());
        Ok(match subscripts {
            _ if !self.reals.is_empty() => self.reals[at].into(),
            [_] => self.vectors[index][at].into(),
            _ => self.tables[index].cells[at].into(),
        })
    }

    /// Stores in an element. `value` must already be in the dialect's range.
    pub(crate) fn set(
        &mut self,
        array: Slot,
        subscripts: &[impl Into<i32> + Copy],
        value: Number,
        dialect: Dialect,
    ) -> Result<(), Fault> {
        let (at, index) = (self.position(array, subscripts, dialect)?, array.index());
        match subscripts {
            _ if !self.reals.is_empty() => self.reals[at] = Real::exactly(value),
            [_] => self.vectors[index][at] = value.saturated(),
            _ => self.tables[index].cells[at] = value.saturated(),
        }
        Ok(())
    }

    /// The subscripts and value of each element that differs from `old`. An element that is new is
    /// compared with 0.
    pub(in crate::vm) fn changes(
        &self,
        old: &Arrays,
        array: Slot,
        dialect: Dialect,
    ) -> Vec<(Vec<i16>, Number)> {
        let (bounds, ([_, columns], _)) = (self.bounds(array, dialect), self.sizes(array));
        let subscripts = |at: usize| match &bounds[..] {
            [only] => vec![only.start() + at as i16],
            _ => bounds
                .iter()
                .zip([at / columns, at % columns])
                .map(|(it, at)| it.start() + at as i16)
                .collect(),
        };
        let before = old.flattened(array).chain(std::iter::repeat(Number::ZERO));
        let pairs = self.flattened(array).zip(before).enumerate();
        pairs
            .filter(|(_, (new, old))| new != old)
            .map(|(at, (new, _))| (subscripts(at), new))
            .collect()
    }

    fn flattened(&self, array: Slot) -> impl Iterator<Item = Number> {
        let vector = self.vectors.get(array.index()).into_iter().flatten();
        let table = self.tables.get(array.index()).into_iter().flat_map(|it| &it.cells);
        vector.chain(table).map(|&it| it.into()).chain(self.reals.iter().map(|&it| it.into()))
    }

    pub(in crate::vm) fn heap_bytes(&self) -> usize {
        let vectors = self.vectors.iter().map(|it| &it[..]);
        let cells = vectors.chain(self.tables.iter().map(|it| &it.cells[..]));
        cells.map(|it| size_of::<Table>() + size_of_val(it)).sum::<usize>()
            + size_of::<Real>() * (self.reals.len() + self.hidden.len())
    }

    /// The size of each dimension, and the number of dimensions.
    fn sizes(&self, array: Slot) -> ([usize; 2], usize) {
        match (self.vectors.get(array.index()), self.tables.get(array.index())) {
            _ if array == Slot::IMPLICIT_ARRAY && !self.reals.is_empty() => {
                ([self.reals.len(), 0], 1)
            }
            (Some(vector), _) if !vector.is_empty() => ([vector.len(), 0], 1),
            (_, Some(it)) if it.columns > 0 => ([it.cells.len() / it.columns, it.columns], 2),
            _ => ([0; 2], 0),
        }
    }

    fn position(
        &self,
        array: Slot,
        subscripts: &[impl Into<i32> + Copy],
        dialect: Dialect,
    ) -> Result<usize, Fault> {
        let first = dialect.rules().grammar.arrays.map_or(0, |it| it.first_subscript);
        let (sizes, count) = self.sizes(array);
        let position = subscripts.iter().zip(sizes).try_fold(0, |above, (&subscript, size)| {
            let offset = usize::try_from(subscript.into().checked_sub(first.into())?).ok()?;
            (offset < size).then_some(above * size + offset)
        });
        position
            .filter(|_| count > 0 && count == subscripts.len())
            .ok_or_else(|| self.fault(array, subscripts, dialect))
    }

    /// The fault for subscripts that are outside the array.
    pub(in crate::vm) fn fault(
        &self,
        array: Slot,
        subscripts: &[impl Into<i32> + Copy],
        dialect: Dialect,
    ) -> Fault {
        let bounds = self.bounds(array, dialect);
        let subscripts: Vec<i32> = subscripts.iter().map(|&it| it.into()).collect();
        // The implicit array fills the free memory, so a subscript past its end is reported as out
        // of memory.
        let cells =
            dialect.rules().grammar.implicit_array.filter(|_| array == Slot::IMPLICIT_ARRAY);
        let kind = match (&subscripts[..], cells) {
            ([only], Some(cells)) if (0..=cells.highest).contains(only) => FaultKind::OutOfMemory,
            _ => FaultKind::BadSubscript,
        };
        if bounds.is_empty() {
            return dialect.fault(cells.map_or(FaultKind::ArrayNotDimensioned, |_| kind));
        }
        let asked: Vec<_> = subscripts.iter().map(i32::to_string).collect();
        let bounds: Vec<_> =
            bounds.iter().map(|it| format!("{} to {}", it.start(), it.end())).collect();
        let (asked, bounds) = (asked.join(","), bounds.join(", "));
        let name = name(array, dialect);
        let fault = dialect.fault(kind).within(SyntaxKind::ElementRef);
        fault.explained(format!("{name}({asked}) is outside {name}({bounds})"))
    }
}

/// An array's name as a program writes it: `B`, Palo Alto's `@`, or nothing in MINOL. Only the
/// slots with registers can be arrays, and every program gives those the same names.
pub(in crate::vm) fn name(array: Slot, dialect: Dialect) -> String {
    let cells = dialect.rules().grammar.implicit_array.filter(|_| array == Slot::IMPLICIT_ARRAY);
    cells.map_or(&Names::default()[array], |it| it.mark.map_or("", |it| it.1)).into()
}

/// Extends a slice with default values, to at least `length`. A boxed slice is smaller than a `Vec`,
/// which counts in a host with thousands of idle machines.
pub(super) fn grow<T: Default>(items: &mut Box<[T]>, length: usize) {
    if items.len() < length {
        let mut longer = std::mem::take(items).into_vec();
        longer.resize_with(length, T::default);
        *items = longer.into();
    }
}

fn resize<T: Into<Number>>(
    cells: &mut Vec<T>,
    length: usize,
    hidden: &mut Vec<Number>,
    restore: fn(Number) -> T,
) {
    hidden.extend(cells.drain(length.min(cells.len())..).rev().map(Into::into));
    cells.resize_with(length, || restore(hidden.pop().unwrap_or_default()));
}
