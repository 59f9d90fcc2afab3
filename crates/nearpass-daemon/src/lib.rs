//! The nearpass service: intake, workers, publishing, health and metrics.
