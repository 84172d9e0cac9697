using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Fenrir.Kernels;

/// <summary>Finds the file from which the system loaded a library.</summary>
internal static unsafe class LoadedLibrary
{
    /// <summary>Null if the system does not say.</summary>
    /// <param name="handle">The library.</param>
    /// <param name="export">The name of any function that it defines.</param>
    public static string? PathOf(nint handle, string export)
    {
        // On macOS a process lists only its executable among its modules, so Unix asks the dynamic linker instead.
        nint dladdr = OperatingSystem.IsWindows()
            ? 0
            : NativeAlgebra.Export(NativeLibrary.GetMainProgramHandle(), "dladdr");
        nint address = NativeAlgebra.Export(handle, export);
        if (dladdr == 0)
        {
            return AmongModules(address);
        }

        // Dl_info is four pointers, the first of them to the path.
        nint* info = stackalloc nint[4];
        bool found = address != 0 && ((delegate* unmanaged[Cdecl]<nint, nint*, int>)dladdr)(address, info) != 0;
        return found ? Marshal.PtrToStringUTF8(info[0]) : null;
    }

    private static string? AmongModules(nint address)
    {
        using var process = Process.GetCurrentProcess();
        return process
            .Modules.Cast<ProcessModule>()
            .FirstOrDefault(module =>
                address >= module.BaseAddress && address - module.BaseAddress < module.ModuleMemorySize
            )
            ?.FileName;
    }
}
