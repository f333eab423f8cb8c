namespace Snugcast.Analyzers.Tests.Casts;

public class ReferenceTests
{
    [Theory]
    [InlineData("""
        ref struct Path
        {
            ref byte _start;

            uint First()
            {
                ref byte start = ref _start;
                return Unsafe.ReadUnaligned<uint>(ref start);
            }
        }
        """)]
    [InlineData("nint M(object o) => {|SNUG1002:Unsafe.As<object, nint>(ref o)|};")]
    [InlineData("object M(nint address) => {|SNUG1002:Unsafe.As<nint, object>(ref address)|};")]
    [InlineData("Holder M(nint address) => {|SNUG1002:Unsafe.BitCast<nint, Holder>(address)|};")]
    [InlineData("byte M(string s) => {|SNUG1002:Unsafe.As<string, byte>(ref s)|};")]
    [InlineData("void M(Stream s, Holder h) => s.Write(MemoryMarshal.CreateSpan(ref {|SNUG1002:Unsafe.As<Holder, byte>(ref h)|}, 4));")]
    [InlineData("void M(byte[] b, Holder h) => {|SNUG1002:Unsafe.WriteUnaligned(ref b[0], h)|};")]
    [InlineData("nint M(string s) => {|SNUG1002:Unsafe.As<byte, nint>(ref Unsafe.As<string, byte>(ref s))|};")]
    [InlineData("object M(string s) => Unsafe.As<byte, object>(ref Unsafe.As<string, byte>(ref s));")]
    [InlineData("ref byte M(ref string s) => ref Unsafe.As<string, byte>(ref s);")]
    [InlineData("nint M(ref string a, ref string b) => Unsafe.ByteOffset(ref Unsafe.As<string, long>(ref a), ref Unsafe.As<string, long>(ref b));")]
    [InlineData("string M(ref byte slot) => Unsafe.As<byte, string>(ref slot);")]
    [InlineData("string M(void* slot) => Unsafe.AsRef<string>(slot);")]
    [InlineData("object M(Holder h) => Unsafe.As<Holder, object>(ref h);")]
    [InlineData("Memory<int> M(ReadOnlyMemory<int> m) => Unsafe.As<ReadOnlyMemory<int>, Memory<int>>(ref m);")]
    public Task References_and_plain_data_do_not_mix(string members) => Check.Warnings(members);

    [Theory]
    [InlineData("bool M(object o) => Unsafe.As<object, nint>(ref o) == 0;")]
    [InlineData("bool M(object o) => UIntPtr.Zero != Unsafe.As<object, UIntPtr>(ref o);")]
    [InlineData("bool M(object o) => Unsafe.As<object, nuint>(ref o) is not 0;")]
    [InlineData("int M(string[] a) => MemoryMarshal.CreateSpan(ref Unsafe.As<string, nint>(ref a[0]), a.Length).IndexOf(0);")]
    [InlineData("int M<T>(T[] a) where T : class { var s = MemoryMarshal.CreateReadOnlySpan(ref Unsafe.As<T, IntPtr>(ref a[0]), a.Length); return s.LastIndexOfAnyExcept(IntPtr.Zero); }")]
    [InlineData("""
        int M(string[] a)
        {
            fixed (void* p = &Unsafe.As<string, nint>(ref a[0]))
            {
                var s = new Span<nint>(p, a.Length);
                for (int i = 0; i < s.Length; i++)
                    if (s[i] == default)
                        return i;
            }
            return -1;
        }
        """)]
    [InlineData("bool M(object o, nint other) => {|SNUG1002:Unsafe.As<object, nint>(ref o)|} == other;")]
    [InlineData("bool M(object o) => {|SNUG1002:Unsafe.As<object, byte>(ref o)|} == 0;")]
    [InlineData("int M(string[] a, nint at) => MemoryMarshal.CreateSpan(ref {|SNUG1002:Unsafe.As<string, nint>(ref a[0])|}, a.Length).IndexOf(at);")]
    [InlineData("void M(string[] a) { var s = MemoryMarshal.CreateSpan(ref {|SNUG1002:Unsafe.As<string, nint>(ref a[0])|}, a.Length); s[s.IndexOf(0)] = 1; }")]
    [InlineData("bool M(nint address) => {|SNUG1002:Unsafe.As<nint, object>(ref address)|} == default;")]
    public Task A_reference_may_be_read_as_a_number_to_test_for_null(string members) => Check.Warnings(members);

    [Theory]
    [InlineData("void M(object o) => Post(ref Unsafe.As<object, Erased>(ref o));")]
    [InlineData("ref Erased M(ref Holder h) => ref Unsafe.As<Holder, Erased>(ref h);")]
    [InlineData("""
        void Send<T>(T e)
        {
            ref Erased r = ref Unsafe.As<T, Erased>(ref e);
            Post(ref r);
        }

        void M()
        {
            Send(new Holder());
            Send("a");
            Send((1L, true));
            Send(new Padded());
        }
        """)]
    [InlineData("struct Event { public int Id; public string Name; } void M(Event e) => Post(ref Unsafe.As<Event, Erased>(ref e));")]
    [InlineData("long M(ref Erased e) => Unsafe.As<Erased, (byte, long)>(ref e).Item2;")]
    [InlineData("void M((byte, long) pair) => Post(ref Unsafe.As<(byte, long), Erased>(ref pair));")]
    [InlineData("object M(ref Erased e) => Unsafe.As<Erased, Holder>(ref e).Item;")]
    [InlineData("T Take<T>(ref Erased e) => Unsafe.As<Erased, T>(ref e); object M(ref Erased e) => (Take<string>(ref e), Take<bool>(ref e), Take<(long, int)>(ref e), Take<nint>(ref e));")]
    [InlineData("void M(object o) => {|SNUG1002:Unsafe.As<object, Erased>(ref o)|} = default;")]
    [InlineData("nint M(string s) => {|SNUG1002:Unsafe.As<Erased, nint>(ref Unsafe.As<string, Erased>(ref s))|};")]
    [InlineData("object M() { Erased e = default; return {|SNUG1002:Unsafe.As<Erased, object>(ref e)|}; }")]
    public Task A_ref_to_an_empty_struct_may_stand_for_anything(string members) => Check.Warnings("struct Erased { } void Post(ref Erased e) { } " + members);

    [Theory]
    [InlineData("[StructLayout(LayoutKind.Explicit)] struct U { [FieldOffset(0)] byte[] Bytes; [FieldOffset(0)] float[] {|SNUG1002:Floats|}; }")]
    [InlineData("[StructLayout(LayoutKind.Explicit)] class U { [FieldOffset(0)] string Text; [FieldOffset(0)] Uri {|SNUG1002:Link|}; }")]
    [InlineData("""
        [StructLayout(LayoutKind.Explicit)] struct U
        {
            [FieldOffset(0)] string Text;
            [FieldOffset(0)] Uri Link;
            [FieldOffset(8)] Small Tag;
        }
        """)]
    [InlineData("""
        [StructLayout(LayoutKind.Explicit)] struct U
        {
            [FieldOffset(0)] object Any;
            [FieldOffset(0)] string Text;
            [FieldOffset(0)] Uri Link;
        }
        """)]
    [InlineData("""
        [StructLayout(LayoutKind.Explicit)] struct U
        {
            [FieldOffset(0)] int[] Signed;
            [FieldOffset(0)] uint[] Unsigned;
            [FieldOffset(8)] string Text;
        }
        """)]
    public Task A_union_of_unrelated_references_needs_a_tag(string members) => Check.Warnings(members);

    [Theory]
    [InlineData("sealed class View { public byte First; } byte M(string s) => Unsafe.As<View>(s).First;")]
    [InlineData("""
        sealed class Made { public byte First; }
        Made _made = new();
        byte M(string s) => {|SNUG1003:Unsafe.As<Made>(s)|}.First;
        """)]
    [InlineData("sealed class Twin { public int[] Items; public int Size; } int M(List<int> l) => {|SNUG1003:Unsafe.As<Twin>(l)|}.Size;")]
    [InlineData("abstract class Box<T> { internal T Data; internal Box() { } } ValueType M(Box<int> box) => Unsafe.As<ValueType>(box);")]
    [InlineData("abstract class Shape { internal int Id; } class Dot : Shape { } ValueType M(Shape shape) => {|SNUG1003:Unsafe.As<ValueType>(shape)|};")]
    public Task A_view_class_is_one_that_is_never_created(string members) => Check.Warnings(members);

    [Theory]
    [InlineData("object M(List<int> l) => {|SNUG1003:Unsafe.As<List<int>, List<uint>>(ref l)|};")]
    [InlineData("object M(ArraySegment<byte> s) => {|SNUG1003:Unsafe.As<ArraySegment<byte>, ArraySegment<int>>(ref s)|};")]
    [InlineData("object M() { object o = new byte[4]; return {|SNUG1003:Unsafe.As<int[]>(o)|}; }")]
    [InlineData("object M(object o) => Unsafe.As<int[]>(o);")]
    [InlineData("object M<T>(List<T> l) => Unsafe.As<List<int>>(l);")]
    [InlineData("object M<T>(List<T> l) => {|SNUG1003:Unsafe.As<Queue<T>>(l)|};")]
    [InlineData("object M(List<(int A, int B)> l, List<object> o) => (Unsafe.As<List<(int X, int Y)>>(l), Unsafe.As<List<dynamic>>(o));")]
    public Task An_object_is_followed_through_wrappers_and_locals(string members) => Check.Warnings(members);
}
