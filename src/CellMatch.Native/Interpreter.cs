using System.Runtime.InteropServices;

namespace CellMatch.Native;

/// <summary>Three functions of Python's stable C interface, in the order in which <c>_library.py</c> lists them.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly unsafe struct Interpreter
{
    private readonly delegate* unmanaged<nint> saveThread;
    private readonly delegate* unmanaged<nint, void> restoreThread;
    private readonly delegate* unmanaged<int> checkSignals;

    /// <summary>Lets other Python threads run, and gives the state of this one.</summary>
    public nint ReleaseLock() => saveThread();

    public void TakeLock(nint thread) => restoreThread(thread);

    /// <summary>Runs the handlers of pending signals. False if one raised an exception, which Python raises once the library returns.</summary>
    /// <param name="thread">From <see cref="ReleaseLock"/>. The lock is released again afterwards.</param>
    public bool HandleSignals(nint thread)
    {
        TakeLock(thread);
        bool hasRaised = checkSignals() != 0;
        _ = ReleaseLock();
        return !hasRaised;
    }
}
