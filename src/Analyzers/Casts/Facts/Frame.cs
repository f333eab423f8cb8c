using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts;

/// <summary>One way that a member's code can run: on one pointer width, with one set of type arguments.</summary>
internal sealed record Frame(CastContext Context, Body Body, Width Width, Substitution Types, Effort Effort)
{
    /// <summary>Answers for chosen expressions, to ask whether the guards would let such a case through.</summary>
    public Func<IOperation, object?>? Supposing { get; init; }

    public Layout? LayoutOf(ITypeSymbol? type)
    {
        Layout? layout = type is null ? null : Context.Layouts(Width).Of(Types.Apply(type), Effort.Cancellation);
        Effort.SawWidth |= layout is { MayVaryWithWidth: true };
        return layout;
    }

    /// <summary>The pointer size, for a result that depends on it.</summary>
    public long PointerSize()
    {
        Effort.SawWidth = true;
        return (long)Width;
    }

    public long? SizeOf(ITypeSymbol? type) => LayoutOf(type)?.Size;
}

/// <summary>Caps the work spent on one site. Past the cap nothing is reported.</summary>
internal sealed class Effort(CancellationToken cancellation)
{
    private const int MaxSteps = 20_000;
    private const int MaxDepth = 100;

    private int _steps,
        _depth;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Whether anything so far could be different on another pointer width.</summary>
    public bool SawWidth { get; set; }

    public bool IsSpent => _steps > MaxSteps;

    /// <summary>Starts one step of a recursion. If true, <see cref="Leave"/> must follow.</summary>
    public bool Enter()
    {
        cancellation.ThrowIfCancellationRequested();
        if (++_steps > MaxSteps || _depth == MaxDepth)
            return false;
        _depth++;
        return true;
    }

    public T Leave<T>(T result)
    {
        _depth--;
        return result;
    }
}
