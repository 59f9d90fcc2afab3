//! Generated orbit messages with known conjunctions, and the scoring of answers to them.
