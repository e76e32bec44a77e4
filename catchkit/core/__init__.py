"""What every package shares: errors, warnings, progress, the method declaration, root finding."""
