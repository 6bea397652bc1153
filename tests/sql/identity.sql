-- Which record a key means, after records have been rekeyed, deleted and made again by hand.
call pg_temp.begin_import('persons');
insert into staged_persons (row_no, key, new_id, fingerprint, notes)
select n, key, pg_temp.id(n), case when key <> 'implied' then pg_temp.id(1) end, 'old'
from unnest(array['same', 'rekeyed', 'deleted', 'remade', 'implied']) with ordinality k (key, nth), cast(nth as integer) n;
call pg_temp.merge('persons');

update persons set source_ref = 'other' where source_ref = 'rekeyed';
delete from persons where source_ref in ('deleted', 'remade', 'implied');
insert into persons (id, source_ref, notes) values (pg_temp.id(6), 'remade', 'old'), (pg_temp.id(7), null, null);

call pg_temp.begin_import('persons');
insert into staged_persons (row_no, key, fingerprint, notes)
select nth, key, pg_temp.id(2), 'new'
from unnest(array['same', 'rekeyed', 'deleted', 'remade', 'implied', pg_temp.id(7)::text, 'other']) with ordinality k (key, nth);
select accession.recognise('persons');
select pg_temp.expect('recognised', string_agg(concat(right(id::text, 1), case when is_deleted then ' gone' end), ',' order by row_no),
                      '1,2,3 gone,6,,7') from staged_persons;
select pg_temp.expect('the second row for one record', array_agg(row_no), '{7}') from accession.rejections;

call accession.merge('persons', accession.id_block());
select pg_temp.expect('taken', string_agg(concat(source_ref, ' ', notes), ',' order by id),
                      'same new,other new,remade new, new,implied new') from persons;

call pg_temp.undo(2);
select pg_temp.expect('the bases after undo', string_agg(key || right(id::text, 1), ',' order by id),
                      'same1,rekeyed2,deleted3,remade4,implied5') from accession.base_persons where is_current;
