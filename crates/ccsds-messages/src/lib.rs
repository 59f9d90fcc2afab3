//! Read any CCSDS orbit or conjunction message, whatever its kind and encoding.
