"""What runs in the model's own process. Values are in the model's units until they leave it."""
