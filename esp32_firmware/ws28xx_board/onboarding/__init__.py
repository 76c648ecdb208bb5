"""Getting a board onto a network and to its owner. Its code is loaded only while it is needed."""
