# ruff: noqa: E501 (a sample file to a line)
"""The named rules on tables as people publish them: what each reads, and what none may."""

import re
import shlex

import pytest

from support.reading import lengths, outline, refusal, tree_of


def lines(rows):
    return rows.replace(" / ", "\n") + "\n"


POSTS = ",Post Unique Reference,Name,Job Title,Parent Department,Reports to Senior Post,FTE,Valid?"


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        # Org charts
        (f"{POSTS} / 0,1,Ada,Chief,Works,xx,1,1 / 1,2,Bo,Deputy,Works,1,1,1 / 3,3,N/D,Clerk,Works,2,1,1", "Ada(Bo(Clerk))"),
        (f"{POSTS} / 0,1.0,ND,Chief,Works,XX,1,1 / 1,2.0,ND,Deputy,Works,1,1,1 / 2,3.0,Cy,Clerk,Works,1,1,1", "Chief(Deputy,Clerk)"),
        (f"{POSTS} / 0,A,Ada,Chief,Works,XX,1,1 / 1,B,Bo,Clerk,Works,A,0.5,1 / 2,B,Cy,Clerk,Works,A,0.5,1", "Ada(Bo / Cy)".replace(" / ", "\0")),
        (f"{POSTS} / 0,A,Ada,Chair,Works,XX,1,1 / 1,B,Bo,Chief,Works,XX,1,1 / 2,C,Cy,Clerk,Works,B,1,1", "(Ada,Bo(Cy))"),
        (f"{POSTS} / 0,A,Ada,Chief,Works,XX,1,1", "Ada"),
        ("first_name,last_name,email,manager_name / Al,Li,a@x.org, / Bo,Wu,b@x.org,Al Li", "Al Li(Bo Wu)"),
        ("Display name,Mail,Manager / Al,a@x.org, / Bo,b@x.org,A@x.org", "Al(Bo)"),
        ("EMPNO,ENAME,JOB,MGR,SAL,DEPTNO / 7839,KING,BOSS,,5000,10 / 7698,BLAKE,CLERK,7839,2850,30", "KING(BLAKE)"),
        ("id,name,chief / 1,a, / 2,b,1 / 3,c,1", "a(b,c)"),
        ("Personalnummer;Name;Vorgesetzter / 10;a; / 20;b;10 / 30;c;10", "a(b,c)"),
        ("id,safe_name,parent / 1,a, / 2,b,1", "a(b)"),
        ("id,Job Title,parent / 1,a, / 2,b,1", "a(b)"),
        ("id,name,manager,director / 1,a,, / 2,b,1,1 / 3,c,2,1", "a(b(c))"),
        ("| id | parent | / |----|--------| / | a | | / | b | a |", "a(b)"),
        ("code,parent_code,level,title / A,,1,a / A1,A,2,b / A11,A1,3,c", "a(b(c))"),
        # Outlines
        ("Level,Part Number,Description,Qty / 0,P-1,a,1 / 1,P-2,b,2 / 2,P-9,d,4 / 1,P-3,c,1 / 2,P-9,d,1", "a(b(d),c(d))"),
        ("ID,Name,Outline Level / 1,a,1 / 2,b,2 / 3,d,3 / 4,c,2", "a(b(d),c)"),
        ("No.,Activity,Days / 1,a,9 / 1.1,b,2 / 1.1.1,d,1 / 1.2,c,2", "a(b(d),c)"),
        ("WBS,Task / P,a / P.1,b / P.2,c", "a(b,c)"),
        ("WBS,Name / 0,a / 1,b / 1.1,d / 2,c", "a(b(d),c)"),
        ("WBS,Name / 1.0,a / 1.1,b / 2.0,c", "(a(b),c)"),
        ("Account,Amount / a,9 /   b,5 /     d,5 /   c,4", "a(b(d),c)"),
        ("Big plan / ,First part / ,,A step / ,Last part", "Big plan(First part(A step),Last part)"),
        ("a,, / ,b,5 / ,c,7", "a(b,c)"),
        # Lineages
        ("otu,taxonomy / 1,A; B / 2, / 3,A; C", "A(B,C)"),
        ("A;B;D,12 / A;B;E,3 / A;C,7", "A(B(D,E),C)"),
        ("My lib::one::two / My lib::three", "My lib(one(two),three)"),
        ("Feature ID,Taxon / f1,k__A; p__B; c__ / f2,k__A; p__C", "k__A(p__B,p__C)"),
        ("G1\td__A;p__B;s__B one / G2\td__A;p__C;s__C two", "d__A(p__B(s__B one),p__C(s__C two))"),
        ("#mpa_v30 / #clade_name\tNCBI_tax_id\tshare / k__A\t2\t100.0 / k__A|p__B\t2|12\t60.0 / k__A|p__C\t2|13\t40.0", "k__A(p__B,p__C)"),
        ("# Version: 2021 / 1 - Pets / 2 - Pets > Live Animals / 3 - Pets > Food, Dry / 4 - Toys", "(Pets(Live Animals,Food, Dry),Toys)"),
        ("Pets / Pets > Bowls, Feeders & Waterers / Pets > Food, Dry / Toys, Games / Toys, Games > Dolls", "(Pets(Bowls, Feeders & Waterers,Food, Dry),Toys, Games(Dolls))"),
        # Merges
        ("0,1,1.0,2 / 2,3,4.0,3", "(2,(0,1))"),
        (",0,1,2,3 / 0,0.0,1.0,1.0,2.0 / 1,2.0,3.0,4.0,3.0", "(2,(0,1))"),
        ("1 2 0.5 / 3 4 0.9", "(3,(1,2))"),
        ('"V1" "V2" / "1" -1 -2 / "2" -3 1', "(3,(1,2))"),
        ("     [,1] [,2] / [1,]   -1   -2 / [2,]   -3    1", "(3,(1,2))"),
    ],
)  # fmt: skip
def test_what_is_read(rows, expected):
    assert outline(tree_of(lines(rows), "t.csv")) == expected.replace("\0", " / ")


def test_heights_give_the_lengths():
    assert lengths(tree_of(lines("left,right,height / -1,-2,1 / -3,1,4"))) == {"1": 1, "2": 1, "3": 4, "": 3}


def test_other_columns_are_fields_with_their_types():
    tree = tree_of(lines("id;parent;Size;Zip;Open;Note / a;;1,5;007;TRUE;x / b;a;NA;123;FALSE;"))
    assert tree.data == {
        "Size": (1.5, None),
        "Zip": ("007", "123"),
        "Open": (True, False),
        "Note": ("x", None),
    }


def test_two_readings_are_both_shown_and_each_can_be_chosen():
    rows = lines("Who,Mentor,Sponsor / a,,b / b,a, / c,a,b")
    choices = [shlex.split(way)[0] for way in re.findall(r"--columns (\S+)", refusal(rows))]
    assert [outline(tree_of(rows, columns=choice)) for choice in choices] == ["a(b,c)", "b(a,c)"]


@pytest.mark.parametrize(
    "rows",
    [
        "name,age,city / Al,30,Rome / Bo,41,Oslo / Cy,30,Rome",
        "date,shop,item,price / 2024-01-02,North,tea,2 / 2024-01-02,South,tea,2 / 2024-01-03,North,jam,3 / 2024-01-03,South,jam,3",
        "sex,smoker,day,tip / F,No,Sun,1 / M,No,Sun,2 / M,Yes,Sat,3 / F,Yes,Sun,1 / M,No,Sat,2",
        "length,width,species / 5.1,3.5,setosa / 4.9,3.0,setosa / 7.0,3.2,versicolor",
        "id,score,rank / 1,3,2 / 2,1,3 / 3,2,1",
        "file,size / a.txt,1 / b.txt,2 / a.csv,3 / c.png,4",
        "id,name,parents_education / 1,Al,2 / 2,Bo,3 / 3,Cy,3 / 4,Di,2",
        "Level,Name / #REF!,a / 1,b / 1,c / 2,d / 2,e",
        "name,email / Al,al@x.org / Bo,bo@x.org",
        "name,level,score / Al,1,5 / Bo,3,6 / Cy,2,7",
        "version,date / 1.0,2020-01-02 / 1.1,2020-03-04 / 2.0,2021-01-01",
        "1.5 2.5 / 3.5 4.5 / 1.5 6.5",
        "Name,Title,Department / Al,Clerk,Sales / Bo,Cook,Works / Cy,Clerk,Works",
    ],
)
def test_a_table_with_no_hierarchy_is_refused_as_such(rows):
    assert "no hierarchy" in refusal(lines(rows), "t.csv")
