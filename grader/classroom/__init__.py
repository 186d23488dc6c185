"""From an LMS download to submissions, and from results to a gradebook."""
