//! End-to-end tests: the `nearpass` binary, run as its users run it.

mod assess;
mod calc;
mod daemon;
mod interop;
mod manual;
mod screen;
