#![doc = include_str!("../README.md")]

mod archive;
mod bus;
mod client;
mod clock;
pub mod config;
mod context;
mod daemon;
mod demo;
mod digest;
mod events;
mod health;
mod http;
mod intake;
mod log;
mod metrics;
mod notices;
mod outbox;
mod screening;
mod service;
mod summary;
mod upkeep;
mod validation;

pub use archive::Archive;
pub use bus::BusError;
pub use bus::message::Message;
pub use client::{Client, Listener};
pub use clock::wall_clock;
pub use config::Config;
pub use daemon::{Daemon, DaemonError};
pub use demo::Demo;
pub use notices::{EventNotice, Gap, Outcome, Receipt, Remark, Screened};
