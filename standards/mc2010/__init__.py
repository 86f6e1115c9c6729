"""fib Model Code for Concrete Structures 2010."""
