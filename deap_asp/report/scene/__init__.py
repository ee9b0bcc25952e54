"""A plan on the product itself: the steps in space, their pictures, and the animations."""
