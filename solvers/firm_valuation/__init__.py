"""Hong, Wang and Yang (2020): a firm's value and mitigation under a random SIS epidemic."""
