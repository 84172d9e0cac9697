using System.Diagnostics.CodeAnalysis;

namespace Fenrir.Kernels;

/// <summary>Argument checks, with the throw kept out of line so that callers inline.</summary>
internal static class Check
{
    [MethodImpl(Jit.Inline)]
    public static void That([DoesNotReturnIf(false)] bool condition, string message)
    {
        if (!condition)
        {
            Throw(message);
        }
    }

    [DoesNotReturn]
    private static void Throw(string message) => throw new ArgumentException(message);
}
