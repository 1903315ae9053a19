"""What views read of an entry, whichever model answered it."""
