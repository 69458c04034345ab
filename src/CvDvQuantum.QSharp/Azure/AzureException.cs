namespace CvDvQuantum;

/// <summary>The <c>az</c> command is missing or failed, or a job gave no results.</summary>
/// <param name="message">The cause and the next step.</param>
public sealed class AzureException(string message) : Exception(message);
