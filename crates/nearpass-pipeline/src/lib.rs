//! Orbit messages in, annotated Conjunction Data Messages out.

pub mod source;
