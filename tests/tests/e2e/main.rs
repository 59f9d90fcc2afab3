//! End-to-end tests: the `nearpass` binary, run as its users run it.

mod assess;
mod daemon;
mod interop;
mod calc;
mod manual;
mod screen;
