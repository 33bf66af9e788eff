"""What is answered: a result, and how it reads as text."""
