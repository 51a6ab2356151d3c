"""The course: lesson files, activities, and the course as one HTML file."""
