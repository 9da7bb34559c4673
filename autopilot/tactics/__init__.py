"""The estimate, the route and a policy to a course order."""
