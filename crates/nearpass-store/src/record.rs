//! How Rust values map to columns, and structs to rows.

use sqlx::Row;
use sqlx::any::AnyRow;

use crate::error::Result;

/// A statement's parameter. PostgreSQL needs the type of a null too.
#[derive(Clone)]
pub(crate) enum Value {
    Integer(Option<i64>),
    Real(Option<f64>),
    Text(Option<String>),
    Bytes(Option<Vec<u8>>),
}

/// What can stand in a column.
pub(crate) trait Cell: Sized {
    fn value(&self) -> Value;
    fn read(row: &AnyRow, column: usize) -> Result<Self>;
}

macro_rules! plain_cell {
    ($type:ty, $variant:ident) => {
        impl Cell for $type {
            fn value(&self) -> Value {
                Value::$variant(Some(self.to_owned()))
            }
            fn read(row: &AnyRow, column: usize) -> Result<Self> {
                Ok(row.try_get(column)?)
            }
        }
        impl Cell for Option<$type> {
            fn value(&self) -> Value {
                Value::$variant(self.to_owned())
            }
            fn read(row: &AnyRow, column: usize) -> Result<Self> {
                Ok(row.try_get(column)?)
            }
        }
    };
}
plain_cell!(i64, Integer);
plain_cell!(f64, Real);
plain_cell!(String, Text);
plain_cell!(Vec<u8>, Bytes);

impl Cell for bool {
    fn value(&self) -> Value {
        i64::from(*self).value()
    }
    fn read(row: &AnyRow, column: usize) -> Result<bool> {
        Ok(i64::read(row, column)? != 0)
    }
}

/// A list of texts, one to a line.
impl Cell for Vec<String> {
    fn value(&self) -> Value {
        self.join("\n").value()
    }
    fn read(row: &AnyRow, column: usize) -> Result<Self> {
        Ok(String::read(row, column)?.lines().map(Into::into).collect())
    }
}

pub(crate) fn text(text: &str) -> Value {
    Value::Text(Some(text.to_owned()))
}

/// What a query can give.
pub(crate) trait FromRow: Sized {
    fn from_row(row: &AnyRow) -> Result<Self>;
}

impl<T: Cell> FromRow for T {
    fn from_row(row: &AnyRow) -> Result<T> {
        T::read(row, 0)
    }
}

impl<A: Cell, B: Cell> FromRow for (A, B) {
    fn from_row(row: &AnyRow) -> Result<(A, B)> {
        Ok((A::read(row, 0)?, B::read(row, 1)?))
    }
}

/// A struct whose fields are the columns of a table.
pub(crate) trait Record: FromRow {
    const TABLE: &str;
    const COLUMNS: &[&str];

    fn values(&self) -> Vec<Value>;

    /// The query for these records, from its `WHERE` or `ORDER BY` on.
    fn select(rest: &str) -> String {
        let columns = Self::COLUMNS.join(", ");
        format!("SELECT {columns} FROM {} {rest}", Self::TABLE)
    }
}

/// Declares a [`Record`], so that each column is named once.
macro_rules! record {
    ($(#[$doc:meta])* $name:ident in $table:ident {
        $($(#[$field_doc:meta])* $field:ident: $type:ty,)*
    }) => {
        $(#[$doc])*
        #[derive(Clone, Debug, Default, PartialEq)]
        pub struct $name {
            $($(#[$field_doc])* pub $field: $type,)*
        }

        impl $crate::record::FromRow for $name {
            fn from_row(row: &sqlx::any::AnyRow) -> $crate::error::Result<$name> {
                let mut columns = 0..;
                let mut next = || columns.next().unwrap_or_default();
                Ok($name { $($field: $crate::record::Cell::read(row, next())?,)* })
            }
        }

        impl $crate::record::Record for $name {
            const TABLE: &str = stringify!($table);
            const COLUMNS: &[&str] = &[$(stringify!($field)),*];

            fn values(&self) -> Vec<$crate::record::Value> {
                vec![$($crate::record::Cell::value(&self.$field)),*]
            }
        }
    };
}
pub(crate) use record;
