//! Read, check and write CCSDS Orbit Ephemeris Messages.
