"""Plans and trials for people: tables, pictures and pages."""
