//! How large an input may be. Past a limit it is refused at once.

/// The most bytes in one input, after decompression.
pub const MAX_BYTES: usize = 1 << 30;

/// How many times its own size a gzip stream may unpack to, once past [`SMALL_BYTES`].
pub const MAX_EXPANSION: usize = 100;

/// The size to which any gzip stream may unpack.
pub const SMALL_BYTES: usize = 64 << 20;

/// The most bytes in one KVN line, XML value, or row of a table.
pub const MAX_LINE_BYTES: usize = 64 << 10;

/// The deepest nesting of XML elements.
pub const MAX_XML_DEPTH: usize = 32;

/// The most reports of one rule for one input. Further breaches are counted.
pub const MAX_REPORTS_PER_RULE: usize = 100;

/// The number of fatal faults after which reading stops.
pub const MAX_FATAL_FAULTS: usize = 10_000;
