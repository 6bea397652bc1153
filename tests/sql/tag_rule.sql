-- A tag is found by source_ref, exact name, name ignoring case, then path ignoring case; of several, the lowest id.
insert into tags (id, source_ref, name) values
    (pg_temp.id(9), 'Fest/Grüße', 'Grüße'), (pg_temp.id(3), 'Post/grüße', 'grüße'), (pg_temp.id(5), 'Post/GRÜSSE', 'GRÜSSE'),
    (pg_temp.id(7), 'Post', 'Briefpost'), (pg_temp.id(1), null, 'Post'), (pg_temp.id(8), null, normalize('Öl', nfd));

select pg_temp.expect(written, (select tag_id from accession.tag_rule(written, accession.id_in(accession.id_block(), 0))), pg_temp.id(n))
from (values ('Post', 7), ('Grüße', 9), ('grüße', 3), ('GRÜßE', 3), ('grüsse', 5), ('fest/GRÜßE', 9), ('Öl', 8),
             (pg_temp.id(1)::text, 1), ('Gruesse', null)) cases (written, n);

select pg_temp.expect('an untidy path', accession.tidy_path(' / Post //  Karte/'), 'Post/Karte');

-- A tag that a later row makes does not exist yet for an earlier one.
with block as (select accession.id_block() as block),
made as (insert into tags (id, name) select accession.id_in(block, accession.file_position(5, 0, 1)), 'Neu' from block)
select block into temp later from block;
select pg_temp.expect('row ' || row_no, (select tag_id is not null from accession.tag_rule(
           'neu', accession.id_in(block, accession.file_position(row_no, 0, 1)))), row_no >= 5)
from later, generate_series(4, 6) row_no;
