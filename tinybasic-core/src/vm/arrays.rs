//! Arrays of one and two dimensions.

use crate::{Dialect, Fault, FaultKind, Variable};

#[derive(Default)]
pub(crate) struct Arrays {
    /// By name, up to the last that DIM has made. One of another shape, or none, is empty.
    pub(super) vectors: Vec<Vec<i16>>,
    tables: Vec<Table>,
    /// What they take where that is counted. An array that DIM replaces is never freed.
    pub(crate) reserved_bytes: usize,
}

#[derive(Clone, Default)]
struct Table {
    cells: Vec<i16>,
    columns: usize,
}

impl Arrays {
    pub(super) fn make(&mut self, array: u8, rows: usize, columns: Option<usize>) {
        let index = usize::from(array);
        self.vectors.resize(self.vectors.len().max(index + 1), Vec::new());
        self.tables.resize(self.vectors.len(), Table::default());
        (self.vectors[index], self.tables[index]) = match columns {
            None => (vec![0; rows], Table::default()),
            Some(columns) => (Vec::new(), Table { cells: vec![0; rows * columns], columns }),
        };
    }

    #[inline]
    pub(super) fn cell(&mut self, array: u8, row: i32, column: i32) -> Option<&mut i16> {
        let table = self.tables.get_mut(usize::from(array))?;
        let (row, column) = (usize::try_from(row).ok()?, usize::try_from(column).ok()?);
        table.cells.get_mut(row * table.columns + column).filter(|_| column < table.columns)
    }

    /// Why these subscripts name no element.
    pub(super) fn fault(&self, array: u8, subscripts: &[i16], dialect: Dialect) -> Fault {
        let index = usize::from(array);
        let first = dialect.rules().grammar.arrays.map_or(0, |it| it.first_subscript);
        let name = Variable::all().nth(index).unwrap_or(Variable::A);
        let sizes = match (self.vectors.get(index), self.tables.get(index)) {
            (Some(vector), _) if !vector.is_empty() => vec![vector.len()],
            (_, Some(table)) if table.columns > 0 => {
                vec![table.cells.len() / table.columns, table.columns]
            }
            _ => return dialect.fault(FaultKind::ArrayNotDimensioned),
        };
        let asked: Vec<_> = subscripts.iter().map(i16::to_string).collect();
        let bounds: Vec<_> =
            sizes.iter().map(|size| format!("{first} to {}", size + first as usize - 1)).collect();
        let (asked, bounds) = (asked.join(","), bounds.join(", "));
        dialect
            .fault(FaultKind::BadSubscript)
            .explained(format!("{name}({asked}) is outside {name}({bounds})"))
    }
}
