"""The experiment of Blum et al. (2021): its instances, its published values and its tables."""
