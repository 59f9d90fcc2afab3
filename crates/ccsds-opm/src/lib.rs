//! Read, check and write CCSDS Orbit Parameter Messages.
