-- The sender rule abstains among namesakes, and the alias rule picks the lowest id.
insert into persons (id, first_name, last_name, alias, person_type) values
    (pg_temp.id(1), 'Ida', 'Lang', 'tante änne', 'PERSON'), (pg_temp.id(2), 'Ida', 'Lang', 'Tante Änne', 'PERSON'),
    (pg_temp.id(3), 'Jörg', 'Kurz', null, 'PERSON'), (pg_temp.id(4), 'jörg', 'kurz', null, 'PERSON'),
    (pg_temp.id(5), null, 'Roth', null, 'PERSON'), (pg_temp.id(6), null, 'Weberei Roth', null, 'INSTITUTION'),
    (pg_temp.id(7), 'Eva Marie', 'Ost', null, 'PERSON');
insert into person_name_aliases values (pg_temp.id(1), 'Tal', 'MAIDEN_NAME'), (pg_temp.id(2), 'Berg', 'MAIDEN_NAME');

select pg_temp.expect(concat_ws('/', full_name, last_name, as_written, maiden_name),
                      (select candidates from accession.sender_rule(full_name, last_name, as_written, maiden_name, null)),
                      array(select pg_temp.id(unnest(numbers))))
from (values ('Ida Lang', null, null, null, '{1, 2}'::integer[]),
             ('Ida Lang', null, null, 'berg', '{2}'),
             ('Jörg Kurz', null, null, null, '{3}'),
             ('JÖRG KURZ', null, null, null, '{3, 4}'),
             ('Joerg Kurz', null, null, null, '{}'),
             ('Roth', null, 'Roth', null, '{}'),
             ('Weberei Roth', 'Roth', null, null, '{}'),
             (null, null, 'weberei roth', null, '{6}'),
             ('Eva Marie Ost', 'Ost', null, null, '{7}'),
             ('Eva Marie Ost', 'Marie Ost', null, null, '{}')) cases (full_name, last_name, as_written, maiden_name, numbers);

select pg_temp.expect('two are nobody', accession.the_one(accession.senders_named('Ida Lang', null)), null::uuid);

select pg_temp.expect(written, (select person_id from accession.alias_rule(written, null)), pg_temp.id(n))
from (values ('Tante Änne', 2), ('TANTE ÄNNE', 1), ('Tante Aenne', null)) cases (written, n);

insert into accession.merged_persons values (pg_temp.id(8), 'gone', 'Oma', pg_temp.id(7));
select pg_temp.expect('a merged alias', (select person_id from accession.alias_rule('oma', null)), pg_temp.id(7)),
       pg_temp.expect('a merged source_ref', accession.person_by_ref('gone'), pg_temp.id(7));
