"""The upwind race of Suda and Nikovski (2022), and the ways to learn it."""
