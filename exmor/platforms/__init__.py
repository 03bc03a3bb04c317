"""The kinds of robot that can be driven, all behind one interface."""
