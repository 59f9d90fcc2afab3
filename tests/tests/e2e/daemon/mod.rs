//! The daemon, against real servers.

mod behaviour;
mod demo;
mod deployment;
mod faults;
mod operation;
mod pages;
mod rig;
mod scenarios;
mod spool;
mod store;
mod workers;
