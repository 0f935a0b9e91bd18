// Fixtures run side by side. Many tests wait on other processes, so even two cores are kept busier by three.
[assembly: Parallelizable(ParallelScope.Fixtures)]
[assembly: LevelOfParallelism(3)]
