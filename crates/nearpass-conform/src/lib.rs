//! Validate, convert and compare orbit and conjunction messages.
