"""The first screen: for each case, what the three schemes hold or bear, and which is best."""
