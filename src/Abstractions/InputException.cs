namespace Chi2Plugins;

/// <summary>Input or configuration that the user must mend. <c>chi2</c> prints the message alone and exits with 2.</summary>
/// <param name="message">The file, line or key at fault, what is wrong with it, and how to mend it.</param>
/// <param name="cause">The error that revealed the fault, if any.</param>
public sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
