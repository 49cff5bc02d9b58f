"""Codes of finite length: construction, encoding, decoding and error rates."""
