"""From a name, a user's file or an object to a class that can be built, here or on a worker."""
