namespace Snugcast.Analyzers.Apis;

// What the members do with collections, and with the values that pass through them.
internal static partial class KnownApis
{
    private const string Generic = "System.Collections.Generic";
    private const string Immutable = "System.Collections.Immutable";

    private static TypeRow[] TypeRows() =>
        [
            new(Family.List, Generic, "List"),
            new(Family.HashSet, Generic, "HashSet"),
            new(Family.Dictionary, Generic, "Dictionary"),
            new(Family.Queue, Generic, "Queue"),
            new(Family.Stack, Generic, "Stack"),
            new(Family.ArrayBuilder, Immutable + ".ImmutableArray", "Builder"),
            new(Family.StringBuilder, "System.Text", "StringBuilder"),
            new(Family.MemoryStream, "System.IO", "MemoryStream"),
            new(
                Family.Collection,
                Generic,
                "IEnumerable ICollection IList ISet IDictionary IReadOnlyCollection IReadOnlyList "
                    + "IReadOnlySet IReadOnlyDictionary"
            ),
            new(Family.Collection, Generic, "LinkedList SortedSet SortedDictionary CollectionExtensions"),
            new(Family.Buffer, Generic, "SortedList PriorityQueue"),
            new(Family.Buffer | Family.OrderedTable, Generic, "OrderedDictionary"),
            new(Family.Buffer, "System.Buffers", "ArrayBufferWriter"),
            new(Family.Buffer, "Snugcast", "PlainList"),
            new(Family.TextWriter, "System.IO", "StringWriter"),
            new(Family.ArrayPool, "System.Buffers", "ArrayPool MemoryPool"),
            new(Family.AsyncLinq, "System.Linq", "AsyncEnumerable"),
            new(Family.AsyncLinq, "Microsoft.EntityFrameworkCore", "EntityFrameworkQueryableExtensions"),
            new(
                Family.Collection,
                "System.Collections",
                "IEnumerable ICollection IList IDictionary ArrayList Hashtable"
            ),
            new(
                Family.Collection,
                "System.Collections.Concurrent",
                "ConcurrentDictionary ConcurrentBag ConcurrentQueue ConcurrentStack BlockingCollection"
            ),
            new(Family.Collection, "System.Collections.ObjectModel", "Collection ObservableCollection"),
            new(Family.Collection, "System.Runtime.CompilerServices", "ConditionalWeakTable"),
            new(Family.Collection, "System.Runtime.InteropServices", "CollectionsMarshal"),
            new(
                Family.Immutable,
                Immutable,
                "ImmutableArray ImmutableList ImmutableDictionary ImmutableSortedDictionary "
                    + "ImmutableHashSet ImmutableQueue ImmutableStack"
            ),
            new(Family.Immutable, "System.Collections.Frozen", "FrozenDictionary FrozenSet"),
            new(Family.Stream, "System.IO", "Stream"),
            new(Family.Enumerable, "System.Linq", "Enumerable"),
            new(Family.Queryable, "System.Linq", "Queryable"),
            new(Family.Lookup, "System.Linq", "ILookup IGrouping"),
            new(
                Family.Snug,
                "Snugcast",
                "SnugEnumerable SnugList SnugTables SnugQueues SnugBuffers SnugImmutableBuilders"
            ),
            new(Family.Task, "System.Threading.Tasks", "Task ValueTask TaskFactory TaskAsyncEnumerableExtensions"),
            new(
                Family.Task,
                "System.Runtime.CompilerServices",
                "TaskAwaiter ValueTaskAwaiter ConfiguredTaskAwaitable ConfiguredValueTaskAwaitable"
            ),
            new(Family.Task, "System.Runtime.CompilerServices.ConfiguredTaskAwaitable", "ConfiguredTaskAwaiter"),
            new(Family.Memory, "System", "Memory ReadOnlyMemory ArraySegment MemoryExtensions"),
            new(Family.Memory, "System.Buffers", "ReadOnlySequence"),
            new(Family.Array, "System", "Array GC"),
            new(Family.Cache, "Microsoft.Extensions.Caching.Memory", "CacheExtensions"),
            new(Family.Cache, "System.Runtime.Caching", "ObjectCache MemoryCache"),
            new(Family.Cache, "System.Web.Caching", "Cache"),
            new(Family.Atomic, "System.Threading", "Interlocked Volatile LazyInitializer"),
            new(Family.Atomic, Immutable, "ImmutableInterlocked"),
            new(Family.Holder, "System", "Lazy Tuple ValueTuple"),
            new(Family.Holder, "System.Threading", "ThreadLocal"),
            new(Family.Holder, Generic, "KeyValuePair"),
            new(Family.Holder, "System.Collections.ObjectModel", "ReadOnlyCollection ReadOnlyDictionary ReadOnlySet"),
            new(Family.Loader, "System.IO", "File Directory DirectoryInfo TextReader StreamReader BinaryReader"),
            new(Family.Loader, "System.Net.Http", "HttpClient HttpContent"),
            new(Family.Loader, "System.Text", "Encoding"),
            new(Family.Loader, "System", "Convert"),
            new(
                Family.Regex,
                "System.Text.RegularExpressions",
                "Regex Match Group GroupCollection MatchCollection CaptureCollection"
            ),
            new(
                Family.Pool,
                "Microsoft.Extensions.ObjectPool",
                "ObjectPool DefaultObjectPool IPooledObjectPolicy PooledObjectPolicy"
            ),
            new(Family.Parallel, "System.Threading.Tasks", "Parallel"),
        ];

    private static Api[] CollectionRows() =>
        [
            new(
                Family.Mutable | Family.Snug,
                "Add TryAdd Insert Enqueue Push AddFirst AddLast WriteByte AddCompacting",
                CollectionOp.Add
            ),
            new(Family.StringBuilder, "Append AppendLine", CollectionOp.Add),
            new(
                Family.Mutable,
                "AddRange InsertRange UnionWith SymmetricExceptWith AppendJoin AppendFormat Write WriteAsync",
                CollectionOp.AddMany
            ),
            new(Family.StringBuilder, "Remove", CollectionOp.RemoveRange),
            new(Family.Mutable, "Remove RemoveAt Dequeue TryDequeue Pop TryPop", CollectionOp.RemoveOne),
            new(Family.Mutable, "RemoveAll RemoveWhere IntersectWith", CollectionOp.RemoveWhere),
            new(Family.Mutable, "ExceptWith", CollectionOp.RemoveAllOf),
            new(Family.Mutable, "RemoveRange", CollectionOp.RemoveRange),
            new(Family.Mutable, "Clear ResetWrittenCount", CollectionOp.Clear),
            new(Family.Stream | Family.MemoryStream, "Seek", CollectionOp.Seek),
            new(Family.Buffer, "Advance EnqueueRange", CollectionOp.AddMany),
            new(Family.Buffer, "WrittenMemory", CollectionOp.Written),
            new(Family.TextWriter, "GetStringBuilder", CollectionOp.Inner),
            new(Family.ArrayPool, "Rent", CollectionOp.Rent),
            new(Family.AsyncLinq, "ToListAsync ToHashSetAsync ToDictionaryAsync", CollectionOp.CollectAsync),
            new(Family.Mutable, "SetLength SetCount", CollectionOp.SetLength),
            new(
                Family.Mutable | Family.Snug,
                "TrimExcess ShrinkToFit ShrinkTo ClearAndShrink DrainToImmutable",
                CollectionOp.Trim
            ),
            new(Family.StringBuilder | Family.Snug, "EnsureCapacity", CollectionOp.ReserveExact),
            new(Family.Buffer | Family.Snug, "ReserveExact", CollectionOp.ReserveExact),
            new(Family.Reusable | Family.Snug, "EnsureCapacity Reserve", CollectionOp.Reserve),
            new(Family.Reusable, "Capacity FreeCapacity", CollectionOp.Capacity),
            new(
                Family.Mutable | Family.Immutable | Family.Memory | Family.Array | Family.Enumerable,
                "Count Length WrittenCount",
                CollectionOp.Length
            ),
            new(Family.Mutable, "Position", CollectionOp.Position),
            new(Family.Mutable, "Contains ContainsKey", CollectionOp.Contains),
            new(Family.Mutable, "TryGetValue GetValueOrDefault Peek", CollectionOp.Fetch),
            new(Family.Stream | Family.MemoryStream, "CopyTo CopyToAsync WriteTo", CollectionOp.CopyTo),
            new(Family.Array, "Resize", CollectionOp.Resize),
            new(Family.Collection | Family.Snug, "AsSpan MapInPlace", CollectionOp.Read),
            new(Family.MemoryStream, "GetBuffer TryGetBuffer", CollectionOp.ExposeBuffer),
            new(Family.ArrayBuilder, "MoveToImmutable", CollectionOp.DemandFull),
            new(Family.Enumerable, "ToList", CollectionOp.ToList),
            new(Family.Enumerable, "ToHashSet ToDictionary", CollectionOp.ToTable),
            new(Family.Enumerable | Family.Growable, "ToArray", CollectionOp.ToArray),
            new(Family.Snug, "ToSnugList ToSnugHashSet ToSnugDictionary", CollectionOp.Copy),
            new(Family.List | Family.Immutable, "GetRange ConvertAll ToBuilder", CollectionOp.Copy),
            new(
                Family.Immutable | Family.ArrayBuilder,
                "ToImmutable ToImmutableArray ToImmutableList ToImmutableDictionary ToFrozenDictionary",
                CollectionOp.ToExact
            ),
            new(Family.List, "FindAll", CollectionOp.FindAll),
            new(
                Family.Loader,
                "ReadAllBytes ReadAllText ReadAllLines ReadToEnd ReadAllBytesAsync ReadAllTextAsync "
                    + "ReadAllLinesAsync ReadToEndAsync",
                CollectionOp.Load
            ),
            new(
                Family.Loader,
                "GetByteArrayAsync GetStringAsync ReadAsByteArrayAsync ReadAsStringAsync GetString FromBase64String",
                CollectionOp.Load
            ),
            new(
                Family.Array | Family.Immutable | Family.Loader,
                "AllocateArray AllocateUninitializedArray CreateBuilder ReadBytes",
                CollectionOp.Allocate
            ),
            new(Family.Linq, "Where OfType", CollectionOp.Filter),
            new(Family.Linq, "SelectMany", CollectionOp.Flatten),
            new(Family.Linq, "Select", CollectionOp.Select),
            new(Family.Linq, "Take", CollectionOp.Take),
            new(Family.Linq, "Skip", CollectionOp.Skip),
            new(Family.Linq, "Concat Append Prepend Reverse", CollectionOp.Concat),
            new(
                Family.Linq,
                "OrderBy OrderByDescending ThenBy ThenByDescending Order OrderDescending",
                CollectionOp.Sort
            ),
            new(Family.Linq, "Distinct Union", CollectionOp.Distinct),
            new(Family.Linq, "GroupBy ToLookup", CollectionOp.Group),
            new(Family.Linq, "Cast", CollectionOp.Cast),
            new(Family.Linq, "AsEnumerable", CollectionOp.AsEnumerable),
            new(
                Family.Linq,
                "TakeWhile SkipWhile TakeLast DistinctBy Except ExceptBy Intersect IntersectBy",
                CollectionOp.Narrow
            ),
            new(
                Family.Linq,
                "Zip Chunk Join GroupJoin LeftJoin RightJoin FullJoin UnionBy SkipLast Index CountBy AggregateBy",
                CollectionOp.Doubling
            ),
            new(Family.Enumerable, "Range Repeat", CollectionOp.Generate),
            new(
                Family.Loader,
                "ReadLines EnumerateFiles EnumerateDirectories EnumerateFileSystemEntries",
                CollectionOp.Stream
            ),
            new(
                Family.Enumerable | Family.Lookup,
                "First FirstOrDefault Single SingleOrDefault Last LastOrDefault ElementAt MaxBy MinBy this[]",
                CollectionOp.PickOne
            ),
            new(
                Family.Collection | Family.Cache,
                "GetOrAdd AddOrUpdate TryUpdate GetValue Set Add Insert AddOrGetExisting GetOrCreate GetOrCreateAsync",
                CollectionOp.Store
            ),
            new(
                Family.Atomic,
                "Exchange CompareExchange Write EnsureInitialized GetOrAdd TryAdd AddOrUpdate",
                CollectionOp.Exchange
            ),
            new(
                Family.Holder | Family.Immutable,
                ".ctor Create Add AddRange Insert SetItem Enqueue Push",
                CollectionOp.Hold
            ),
            new(Family.Growable | Family.Collection, "AsReadOnly Keys Values", CollectionOp.Hold),
            new(Family.Task, ".ctor FromResult Run StartNew", CollectionOp.ToTask),
            new(Family.Task, "WhenAll", CollectionOp.WhenAll),
            new(Family.Task, "ConfigureAwait AsTask GetAwaiter WaitAsync WithCancellation", CollectionOp.SameTask),
            new(Family.Task, "Result GetResult", CollectionOp.Result),
            new(Family.Memory, ".ctor AsMemory Slice", CollectionOp.Slice),
            new(Family.MemoryStream, ".ctor", CollectionOp.Slice)
            {
                When = method => method.Parameters is [{ Type: IArrayTypeSymbol }, ..],
            },
            new(Family.Regex, "Match Groups Captures this[]", CollectionOp.Match),
            new(Family.Pool | Family.ArrayPool, "Return", CollectionOp.Recycle),
            new(Family.Mutable, ".ctor", CollectionOp.Create),
            new(Family.List | Family.Array | Family.Parallel, "ForEach For Invoke", CollectionOp.Each),
        ];

    private static Api[] CollectionTraitRows() =>
        [
            new(Family.Linq, "Concat Union", ApiTrait.JoinsSequence),
            new(Family.Linq, "ToLookup", ApiTrait.IsEager),
            new(Family.Enumerable, "FirstOrDefault SingleOrDefault LastOrDefault", ApiTrait.MayGiveDefault),
            new(Family.Regex, "Match", ApiTrait.ShowsArgument),
            new(Family.ArrayPool | Family.MemoryStream, "Rent GetBuffer", ApiTrait.GivesSpareRoom),
            new(Family.Mutable, "Add Remove", ApiTrait.TakesElement),
            new(Family.Mutable, "AppendFormat", ApiTrait.Formats),
            new(Family.Mutable | Family.Snug, "EnsureCapacity", ApiTrait.TakesTotal),
            new(Family.Mutable | Family.Snug, "TrimExcess ShrinkToFit", ApiTrait.FitsExactly),
            new(Family.Mutable | Family.Snug, "ClearAndShrink DrainToImmutable MoveToImmutable", ApiTrait.Empties),
            new(Family.Atomic, "Exchange Write", ApiTrait.AlwaysAssigns),
            new(Family.Atomic, "Exchange CompareExchange", ApiTrait.GivesOldValue),
            new(Immutable + ".ImmutableInterlocked", "GetOrAdd TryAdd AddOrUpdate", ApiTrait.AddsToTable),
            new(Immutable + ".ImmutableArray`1", "Add AddRange Insert", ApiTrait.Extends),
        ];
}
