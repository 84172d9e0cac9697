namespace Fenrir.Tests;

/// <summary>For a test that holds under either family of models.</summary>
public enum Family
{
    Default,
    Papers,
}
