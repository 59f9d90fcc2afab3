//! End-to-end tests: the `nearpass` binary, run as its users run it.

mod assess;
mod calc;
mod conform;
mod daemon;
mod decide;
mod interop;
mod manual;
mod screen;
