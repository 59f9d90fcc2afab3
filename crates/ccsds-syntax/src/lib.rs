//! The KVN and XML syntax that CCSDS navigation messages share.
