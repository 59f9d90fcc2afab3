#![doc = include_str!("../README.md")]

mod convert;
mod diff;
mod kepler;
mod motion;
mod recomputed;
mod rows;
mod terms;
mod validate;
mod words;

pub use convert::{Conversion, ConvertError, Converted, Written};
pub use diff::{Cause, CauseKind, Comparison, Diff, Difference, Separation};
pub use validate::{
    Excerpt, Finding, Report, RuleError, Validator, explain, rule_catalogue, rules, validate,
};
