"""The stage that turns the estimate, the route and a policy into advice."""
