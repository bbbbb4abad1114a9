"""From wanted motions to flexures: concepts, their sizes, and their actuators."""
