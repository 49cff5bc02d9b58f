"""The stage that prices the protection, against protecting no bits and all."""
