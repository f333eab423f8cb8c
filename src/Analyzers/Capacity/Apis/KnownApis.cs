using System.Runtime.CompilerServices;

namespace Snugcast.Analyzers.Capacity;

/// <summary>Every framework type and member that the capacity rules know. A new API is one word in one row.</summary>
internal static class KnownApis
{
    private const string Generic = "System.Collections.Generic";
    private const string Immutable = "System.Collections.Immutable";

    private static readonly Dictionary<string, List<TypeRow>> Types = NameIndex.Of<TypeRow>(
        (new(Family.List, Generic), "List"),
        (new(Family.HashSet, Generic), "HashSet"),
        (new(Family.Dictionary, Generic), "Dictionary"),
        (new(Family.Queue, Generic), "Queue"),
        (new(Family.Stack, Generic), "Stack"),
        (new(Family.ArrayBuilder, Immutable + ".ImmutableArray"), "Builder"),
        (new(Family.StringBuilder, "System.Text"), "StringBuilder"),
        (new(Family.MemoryStream, "System.IO"), "MemoryStream"),
        (
            new(Family.Collection, Generic),
            "IEnumerable ICollection IList ISet IDictionary IReadOnlyCollection IReadOnlyList IReadOnlySet IReadOnlyDictionary"
        ),
        (new(Family.Collection, Generic), "LinkedList SortedSet SortedList SortedDictionary OrderedDictionary PriorityQueue CollectionExtensions"),
        (new(Family.Collection, "System.Collections"), "IEnumerable ICollection IList IDictionary ArrayList Hashtable"),
        (
            new(Family.Collection, "System.Collections.Concurrent"),
            "ConcurrentDictionary ConcurrentBag ConcurrentQueue ConcurrentStack BlockingCollection"
        ),
        (new(Family.Collection, "System.Collections.ObjectModel"), "Collection ObservableCollection"),
        (new(Family.Collection, "System.Runtime.CompilerServices"), "ConditionalWeakTable"),
        (new(Family.Collection, "System.Runtime.InteropServices"), "CollectionsMarshal"),
        (
            new(Family.Immutable, Immutable),
            "ImmutableArray ImmutableList ImmutableDictionary ImmutableSortedDictionary ImmutableHashSet ImmutableQueue ImmutableStack"
        ),
        (new(Family.Immutable, "System.Collections.Frozen"), "FrozenDictionary FrozenSet"),
        (new(Family.Stream, "System.IO"), "Stream"),
        (new(Family.Enumerable, "System.Linq"), "Enumerable"),
        (new(Family.Queryable, "System.Linq"), "Queryable"),
        (new(Family.Lookup, "System.Linq"), "ILookup IGrouping"),
        (new(Family.Snug, "Snugcast"), "SnugEnumerable SnugList SnugTables SnugQueues SnugBuffers SnugImmutableBuilders"),
        (new(Family.Task, "System.Threading.Tasks"), "Task ValueTask TaskFactory"),
        (new(Family.Task, "System.Runtime.CompilerServices"), "TaskAwaiter ValueTaskAwaiter ConfiguredTaskAwaitable ConfiguredValueTaskAwaitable"),
        (new(Family.Task, "System.Runtime.CompilerServices.ConfiguredTaskAwaitable"), "ConfiguredTaskAwaiter"),
        (new(Family.Memory, "System"), "Memory ReadOnlyMemory ArraySegment MemoryExtensions"),
        (new(Family.Memory, "System.Buffers"), "ReadOnlySequence"),
        (new(Family.Array, "System"), "Array GC"),
        (new(Family.Cache, "Microsoft.Extensions.Caching.Memory"), "CacheExtensions"),
        (new(Family.Cache, "System.Runtime.Caching"), "ObjectCache MemoryCache"),
        (new(Family.Cache, "System.Web.Caching"), "Cache"),
        (new(Family.Atomic, "System.Threading"), "Interlocked Volatile LazyInitializer"),
        (new(Family.Atomic, Immutable), "ImmutableInterlocked"),
        (new(Family.Holder, "System"), "Lazy Tuple ValueTuple"),
        (new(Family.Holder, "System.Threading"), "ThreadLocal"),
        (new(Family.Holder, Generic), "KeyValuePair"),
        (new(Family.Holder, "System.Collections.ObjectModel"), "ReadOnlyCollection ReadOnlyDictionary ReadOnlySet"),
        (new(Family.Loader, "System.IO"), "File Directory DirectoryInfo TextReader StreamReader BinaryReader"),
        (new(Family.Loader, "System.Net.Http"), "HttpClient HttpContent"),
        (new(Family.Loader, "System.Text"), "Encoding"),
        (new(Family.Loader, "System"), "Convert"),
        (new(Family.Regex, "System.Text.RegularExpressions"), "Regex Match Group GroupCollection MatchCollection CaptureCollection"),
        (new(Family.Pool, "Microsoft.Extensions.ObjectPool"), "ObjectPool DefaultObjectPool IPooledObjectPolicy PooledObjectPolicy"),
        (new(Family.Math, "System"), "Math")
    );

    private static readonly Dictionary<string, List<MemberRow>> Members = NameIndex.Of<MemberRow>(
        (new(Family.Mutable | Family.Snug, Role.Add), "Add TryAdd Insert Enqueue Push AddFirst AddLast WriteByte AddCompacting"),
        (new(Family.StringBuilder, Role.Add), "Append AppendLine"),
        (new(Family.Mutable, Role.AddMany), "AddRange InsertRange UnionWith SymmetricExceptWith AppendJoin AppendFormat Write WriteAsync"),
        (new(Family.StringBuilder, Role.RemoveRange), "Remove"),
        (new(Family.Mutable, Role.RemoveOne), "Remove RemoveAt Dequeue TryDequeue Pop TryPop"),
        (new(Family.Mutable, Role.RemoveWhere), "RemoveAll RemoveWhere IntersectWith"),
        (new(Family.Mutable, Role.RemoveAllOf), "ExceptWith"),
        (new(Family.Mutable, Role.RemoveRange), "RemoveRange"),
        (new(Family.Mutable, Role.Clear), "Clear"),
        (new(Family.Mutable, Role.SetLength), "SetLength SetCount"),
        (new(Family.Mutable | Family.Snug, Role.Trim), "TrimExcess ShrinkToFit ShrinkTo ClearAndShrink DrainToImmutable"),
        (new(Family.StringBuilder | Family.Snug, Role.ReserveExact), "EnsureCapacity ReserveExact"),
        (new(Family.Growable | Family.Snug, Role.Reserve), "EnsureCapacity Reserve"),
        (new(Family.Growable, Role.Capacity), "Capacity"),
        (new(Family.Mutable | Family.Immutable | Family.Memory | Family.Array | Family.Enumerable, Role.Length), "Count Length"),
        (new(Family.Mutable, Role.Position), "Position"),
        (new(Family.Mutable, Role.Contains), "Contains ContainsKey"),
        (new(Family.Mutable, Role.Fetch), "TryGetValue GetValueOrDefault Peek"),
        (new(Family.Stream | Family.MemoryStream, Role.CopyTo), "CopyTo CopyToAsync WriteTo"),
        (new(Family.Array, Role.Resize), "Resize"),
        (new(Family.Collection | Family.Snug, Role.Read), "AsSpan MapInPlace"),
        (new(Family.MemoryStream, Role.ExposeBuffer), "GetBuffer TryGetBuffer"),
        (new(Family.ArrayBuilder, Role.DemandFull), "MoveToImmutable"),
        (new(Family.Enumerable, Role.ToList), "ToList"),
        (new(Family.Enumerable, Role.ToTable), "ToHashSet ToDictionary"),
        (new(Family.Enumerable | Family.Growable, Role.ToArray), "ToArray"),
        (new(Family.Snug, Role.Copy), "ToSnugList ToSnugHashSet ToSnugDictionary"),
        (new(Family.List | Family.Immutable, Role.Copy), "GetRange ConvertAll ToBuilder"),
        (
            new(Family.Immutable | Family.ArrayBuilder, Role.ToExact),
            "ToImmutable ToImmutableArray ToImmutableList ToImmutableDictionary ToFrozenDictionary"
        ),
        (new(Family.List, Role.FindAll), "FindAll"),
        (
            new(Family.Loader, Role.Load),
            "ReadAllBytes ReadAllText ReadAllLines ReadToEnd ReadAllBytesAsync ReadAllTextAsync ReadAllLinesAsync ReadToEndAsync"
        ),
        (new(Family.Loader, Role.Load), "GetByteArrayAsync GetStringAsync ReadAsByteArrayAsync ReadAsStringAsync GetString FromBase64String"),
        (new(Family.Array | Family.Immutable | Family.Loader, Role.Allocate), "AllocateArray AllocateUninitializedArray CreateBuilder ReadBytes"),
        (new(Family.Linq, Role.Filter), "Where OfType"),
        (new(Family.Linq, Role.Flatten), "SelectMany"),
        (new(Family.Linq, Role.Select), "Select"),
        (new(Family.Linq, Role.Take), "Take"),
        (new(Family.Linq, Role.Skip), "Skip"),
        (new(Family.Linq, Role.Concat), "Concat Append Prepend Reverse"),
        (new(Family.Linq, Role.Sort), "OrderBy OrderByDescending ThenBy ThenByDescending Order OrderDescending"),
        (new(Family.Linq, Role.Distinct), "Distinct Union"),
        (new(Family.Linq, Role.Group), "GroupBy ToLookup"),
        (new(Family.Linq, Role.Cast), "Cast"),
        (new(Family.Linq, Role.AsEnumerable), "AsEnumerable"),
        (new(Family.Linq, Role.Narrow), "TakeWhile SkipWhile TakeLast DistinctBy Except ExceptBy Intersect IntersectBy"),
        (new(Family.Linq, Role.Doubling), "Zip Chunk Join GroupJoin UnionBy SkipLast"),
        (new(Family.Enumerable, Role.Generate), "Range Repeat"),
        (new(Family.Loader, Role.Stream), "ReadLines EnumerateFiles EnumerateDirectories EnumerateFileSystemEntries"),
        (
            new(Family.Enumerable | Family.Lookup, Role.PickOne),
            "First FirstOrDefault Single SingleOrDefault Last LastOrDefault ElementAt MaxBy MinBy this[]"
        ),
        (
            new(Family.Collection | Family.Cache, Role.Store),
            "GetOrAdd AddOrUpdate TryUpdate GetValue Set Add Insert AddOrGetExisting GetOrCreate GetOrCreateAsync"
        ),
        (new(Family.Atomic, Role.Exchange), "Exchange CompareExchange Write EnsureInitialized GetOrAdd TryAdd AddOrUpdate"),
        (new(Family.Holder | Family.Immutable, Role.Hold), ".ctor Create Add AddRange Insert SetItem Enqueue Push"),
        (new(Family.Growable | Family.Collection, Role.Hold), "AsReadOnly Keys Values"),
        (new(Family.Task, Role.ToTask), ".ctor FromResult Run StartNew"),
        (new(Family.Task, Role.WhenAll), "WhenAll"),
        (new(Family.Task, Role.SameTask), "ConfigureAwait AsTask GetAwaiter WaitAsync"),
        (new(Family.Task, Role.Result), "Result GetResult"),
        (new(Family.Memory | Family.MemoryStream, Role.Slice), ".ctor AsMemory Slice"),
        (new(Family.Regex, Role.Match), "Match Groups Captures this[]"),
        (new(Family.Pool, Role.Recycle), "Return"),
        (new(Family.Math, Role.Min), "Min")
    );

    private static readonly HashSet<string> MakingOrResizing =
    [
        .. NamesOf(role =>
            role.IsOrigin() || role is Role.Clear or Role.SetLength or Role.Trim or Role.ReserveExact or Role.Capacity or Role.Length or Role.Resize
        ),
    ];

    [MethodImpl(Hot.Path)]
    public static Family FamilyOf(ITypeSymbol? type)
    {
        if (type is not null && Types.TryGetValue(type.Name, out List<TypeRow>? rows) && type is INamedTypeSymbol)
        {
            for (int index = 0; index < rows.Count; index++)
            {
                if (type.OriginalDefinition.ContainingSymbol.IsNamed(rows[index].Container))
                    return rows[index].Family;
            }
        }

        return Family.None;
    }

    public static bool IsIn(this ITypeSymbol? type, Family families) => (FamilyOf(type) & families) != 0;

    /// <summary>The first row that fits wins.</summary>
    [MethodImpl(Hot.Path)]
    public static Role RoleOf(ISymbol? member)
    {
        if (member is not null && Members.TryGetValue(member.Name, out List<MemberRow>? rows))
        {
            Family family = FamilyOf(member.ContainingType);
            for (int index = 0; index < rows.Count; index++)
            {
                if ((rows[index].Families & family) != 0)
                    return rows[index].Role;
            }
        }

        return Role.None;
    }

    public static Role RoleOf(this IOperation? operation) => RoleOf(operation.Member());

    public static bool IsLazyOperator(this Role role) => role is >= Role.Filter and <= Role.Doubling;

    public static bool IsOrigin(this Role role) => role is (>= Role.ToList and <= Role.Allocate and not Role.ToExact) or Role.Group;

    /// <summary>The cheap test that nearly every call in a program fails.</summary>
    public static bool MayMakeOrResize(string name) => MakingOrResizing.Contains(name);

    /// <summary>The names of the known members that have one of the roles. They spare binding code that cannot matter.</summary>
    public static List<string> NamesOf(Predicate<Role> wanted)
    {
        var names = new List<string>();
        foreach (KeyValuePair<string, List<MemberRow>> named in Members)
        {
            if (named.Value.Exists(row => wanted(row.Role)))
                names.Add(named.Key);
        }

        return names;
    }

    private sealed record TypeRow(Family Family, string Container);

    private sealed record MemberRow(Family Families, Role Role);
}
