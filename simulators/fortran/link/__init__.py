"""Link the units and the library into an image of storage, and list it."""
