//! Read, check and write CCSDS Orbit Mean-Elements Messages and two-line element sets.
