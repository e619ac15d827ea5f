"""Ports as slang and GHDL give them, and the parts that a user can name."""

import pytest

from paraseq import InputError
from paraseq_sim.ports import verilog_interface, vhdl_interface
from paraseq_sim.runner import analysed, make_design

SYSTEMVERILOG = """
package p;
  typedef struct packed {logic signed [3:0] re; logic [1:0] im;} pair_t;
  typedef struct {logic v; pair_t c;} loose_t;
endpackage
interface bus_if #(W = 4) (input logic clk);
  logic valid, ready, hidden;
  logic [W-1:0] data;
  modport source(output valid, data, input ready, clk);
endinterface
module top import p::*; #(N = 2, localparam K = $clog2(N)) (
    // output wire [99:0] in_a_comment,
    input clk, output [0:7] up, output signed [8+K:1] down, output pair_t [1:0] pairs,
    output logic [0:1][2:0] rows, output logic signed [4:0] lanes[N-1:0], output loose_t loose,
    input real gain, bus_if.source m);
endmodule
"""
VHDL = """
library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;
package p is
  type state is (idle, busy);
  type words is array (natural range <>) of signed(2 downto 0);
  type grid is array (0 to 1, 3 downto 2) of std_logic;
  subtype sample is integer range -128 to 127;
  type beat is record
    valid : boolean; s : state; n : natural range 0 to 5; w : words(1 downto 0);
  end record;
  type beats is array (0 to 1) of beat;
end;
library ieee; use ieee.std_logic_1164.all; use work.p.all;
entity Top is  -- port (fake : in bit);
  generic (N : natural := 2; TEXT : string := ";--)"; C : character := '(');
  port (signal clk, rst : in std_logic := '0'; up : out bit_vector(0 to 7);
        lanes : in words(N - 1 downto 0); g : out grid; x : in sample; o : buffer beats);
end;
architecture a of Top is begin end;
"""


PAIRS = [f"pairs[{k}].{part}" for k in (0, 1) for part in ("re (4 signed bits)", "im (2 bits)")]


def places(interface, name):
    """For each number that the name stands for, its bits from the lowest up."""
    return [[(bit.net.name, bit.place) for bit in n.bits] for n in interface.find(name).numbers()]


@pytest.fixture(scope="module")
def verilog(tmp_path_factory):
    (file := tmp_path_factory.mktemp("sv") / "top.sv").write_text(SYSTEMVERILOG)
    return verilog_interface(make_design([file], "top", parameters={"N": 4, "m.W": 6}))


@pytest.fixture(scope="module")
def vhdl(tmp_path_factory):
    (file := tmp_path_factory.mktemp("vhdl") / "top.vhd").write_text(VHDL)
    design = analysed(make_design([file], "top", parameters={"n": 3}), file.parent)
    return vhdl_interface(design, file.parent)


def test_widths_signs_and_shapes_of_systemverilog(verilog):
    assert [port.description() for port in verilog.nameable()] == [
        *("clk", "up (8 bits)", "down (10 signed bits)", *PAIRS, "rows (2 x 3 bits)"),
        *(
            "lanes (4 x 5 signed bits)",
            "loose.v",
            "loose.c.re (4 signed bits)",
            "loose.c.im (2 bits)",
        ),
        "gain (of a type that the bench cannot connect)",
        *("m.clk", "m.valid", "m.ready", "m.data (6 bits)"),
    ]
    assert [verilog.find(f"m.{n}").direction for n in ("valid", "ready")] == ["output", "input"]


@pytest.mark.parametrize(
    ("name", "bits"),
    [
        ("up[0:2]", [[5, 6, 7]]),
        ("up[6+:2]", [[0, 1]]),
        ("down[3:1]", [[0, 1, 2]]),
        ("down[10-:2]", [[8, 9]]),
        ("down(3 downto 2)", [[1, 2]]),
        ("pairs[1].re", [[8, 9, 10, 11]]),
        ("pairs[0].im[1]", [[1]]),
        ("rows", [[3, 4, 5], [0, 1, 2]]),
    ],
)
def test_parts_of_packed_ports(verilog, name, bits):
    assert [[place for _, place in number] for number in places(verilog, name)] == bits


def test_an_array_stands_for_its_elements_from_the_lowest_index(verilog):
    assert [number[0][0][-3:] for number in places(verilog, "lanes[2:1]")] == ["[1]", "[2]"]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("up[8]", "runs from 0 to 7"),
        ("up[2:0]", "unlike"),
        ("m.hidden", "no field hidden"),
        ("clk[0]", "no vector"),
        ("up[1", "not a Verilog identifier"),
        ("up[1]); $finish", "not a Verilog identifier"),
    ],
)
def test_a_part_that_is_not_there(verilog, name, text):
    with pytest.raises(InputError, match=text):
        verilog.find(name)


@pytest.mark.ghdl
def test_widths_signs_and_shapes_of_vhdl(vhdl):
    found = [port.description() for port in vhdl.nameable()]
    assert found[:10] == [
        *("clk", "rst", "up (8 bits)", "lanes (3 x 3 signed bits)", "g (2 x 2 bits)"),
        *("x (8 signed bits)", "o(0).valid", "o(0).s (of a type that the bench cannot connect)"),
        *("o(0).n (3 bits)", "o(0).w (2 x 3 signed bits)"),
    ]
    assert vhdl.find("X").limits == (-128, 127) and vhdl.find("o(1).n").direction == "output"
    assert places(vhdl, "UP(0 to 1)") == [[("up(1)", 0), ("up(0)", 0)]]
    assert places(vhdl, "g(1, 3)") == [[("g(1,3)", 0)]]
    assert [number[0][0] for number in places(vhdl, "o[1].w")] == ["o(1).w(0)(0)", "o(1).w(1)(0)"]
    assert vhdl.declarations["generic_names"] == ["n", "text", "c"]
