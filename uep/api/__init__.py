"""The functions that `uep` exports: they check arguments, then call the stages."""
