namespace Chi2Plugins;

/// <summary>Turns its options and files into an inverse problem, d = G m + noise or d = f(m) + noise.</summary>
public interface IProblem
{
    /// <summary>Reads the input and builds the operator.</summary>
    /// <exception cref="InputException">A file or an option is at fault.</exception>
    ProblemDefinition Load(CancellationToken cancellation);
}

/// <summary>A problem that the host may pick when the user names none.</summary>
public interface IRecognizableProblem : IProblem
{
    /// <summary>Glances at the options and files, without throwing, and says whether they are meant for this problem.</summary>
    Recognition Recognize();
}

/// <summary>How well input suits a problem. The host picks the best, and asks the user when there is a tie.</summary>
public enum Recognition
{
    /// <summary>The input is for some other problem.</summary>
    No,

    /// <summary>Nothing speaks against it.</summary>
    Possible,

    /// <summary>The input bears this problem's marks.</summary>
    Certain,
}
