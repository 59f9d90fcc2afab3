//! The nearpass command.

fn main() {}
