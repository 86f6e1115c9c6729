"""fib Bulletin 80, partial factor methods for existing concrete structures."""
