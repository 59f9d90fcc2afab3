//! Pages and plots of conjunction events.
