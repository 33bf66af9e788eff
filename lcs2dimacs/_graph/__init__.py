"""The paper's route: reduce the matches, export their graph, and read other solvers' answers."""
